/** Monte Carlo runs of real nodes and frames on simulated time, from a scenario file. */
@ApiStatus.Internal
@NullMarked
package starling.simulation;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
