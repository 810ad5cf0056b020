/** The {@code linux} driver: sensors that the kernel's own drivers offer as files. */
@ApiStatus.Internal
@NullMarked
package starling.sensor.sysfs;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
