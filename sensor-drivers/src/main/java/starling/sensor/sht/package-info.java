/** Sensirion's SHT3x and SHT4x temperature and humidity sensors. */
@NullMarked
package starling.sensor.sht;

import org.jspecify.annotations.NullMarked;
