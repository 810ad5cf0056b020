/** Bosch's BME280 and BMP280. */
@NullMarked
package starling.sensor.bmx280;

import org.jspecify.annotations.NullMarked;
