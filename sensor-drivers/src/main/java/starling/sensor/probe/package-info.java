/** Finds the chips on a bus, and checks each with its driver. */
@ApiStatus.Internal
@NullMarked
package starling.sensor.probe;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
