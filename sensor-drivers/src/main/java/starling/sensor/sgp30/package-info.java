/** Sensirion's SGP30 sensor of volatile organic compounds. */
@NullMarked
package starling.sensor.sgp30;

import org.jspecify.annotations.NullMarked;
