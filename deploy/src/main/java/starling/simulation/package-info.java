/** Monte Carlo runs of real nodes and frames on simulated time, from a scenario file. */
@NullMarked
package starling.simulation;

import org.jspecify.annotations.NullMarked;
