/**
 * Real nodes and real frames on simulated time, for replay, the simulator and tests. This package
 * is internal.
 */
@NullMarked
package starling.virtual;

import org.jspecify.annotations.NullMarked;
