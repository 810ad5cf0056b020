/** Sensirion's SCD40, SCD41 and SCD43 carbon dioxide sensors. */
@NullMarked
package starling.sensor.scd4x;

import org.jspecify.annotations.NullMarked;
