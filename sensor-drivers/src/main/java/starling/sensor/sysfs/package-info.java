/** The {@code linux} driver: sensors that the kernel's own drivers offer as files. */
@NullMarked
package starling.sensor.sysfs;

import org.jspecify.annotations.NullMarked;
