/**
 * GPIO lines and SPI devices, by the kernel's own calls. The records that those take are laid out
 * alike on 32-bit and 64-bit systems.
 */
@ApiStatus.Internal
@NullMarked
package starling.sensor.kernel;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
