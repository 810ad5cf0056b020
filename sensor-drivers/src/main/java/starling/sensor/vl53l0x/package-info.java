/** ST's VL53L0X time-of-flight ranger. */
@NullMarked
package starling.sensor.vl53l0x;

import org.jspecify.annotations.NullMarked;
