/** Finds the chips on a bus, and checks each with its driver. */
@NullMarked
package starling.sensor.probe;

import org.jspecify.annotations.NullMarked;
