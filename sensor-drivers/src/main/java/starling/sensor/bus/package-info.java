/** The ports through which drivers reach hardware. */
@NullMarked
package starling.sensor.bus;

import org.jspecify.annotations.NullMarked;
