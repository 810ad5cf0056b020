/** The command protocol that Sensirion's chips share, on the host's side and on the chip's. */
@NullMarked
package starling.sensor.sensirion;

import org.jspecify.annotations.NullMarked;
