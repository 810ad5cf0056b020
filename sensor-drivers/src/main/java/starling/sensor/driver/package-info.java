/** The registry of drivers. */
@ApiStatus.Internal
@NullMarked
package starling.sensor.driver;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
