/**
 * Real nodes and real frames on simulated time, for replay, the simulator and tests. This package
 * is internal.
 */
@ApiStatus.Internal
@NullMarked
package starling.virtual;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
