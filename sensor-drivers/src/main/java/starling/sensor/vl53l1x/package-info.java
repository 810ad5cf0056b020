/** ST's VL53L1X, a ranger that reaches 4 m. */
@NullMarked
package starling.sensor.vl53l1x;

import org.jspecify.annotations.NullMarked;
