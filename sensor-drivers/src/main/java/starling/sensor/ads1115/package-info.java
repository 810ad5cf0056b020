/** TI's ADS1115 converter, and the analog sensors that are read through it. */
@NullMarked
package starling.sensor.ads1115;

import org.jspecify.annotations.NullMarked;
