/** What the chip drivers have in common: scheduling, averaging, recovery and settings. */
@NullMarked
package starling.sensor.chip;

import org.jspecify.annotations.NullMarked;
