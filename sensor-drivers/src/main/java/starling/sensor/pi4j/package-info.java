/** The board on Pi4J. No other package of this module imports Pi4J. */
@NullMarked
package starling.sensor.pi4j;

import org.jspecify.annotations.NullMarked;
