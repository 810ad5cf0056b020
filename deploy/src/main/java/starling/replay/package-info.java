/** Runs a log of readings through real nodes, on simulated time. */
@ApiStatus.Internal
@NullMarked
package starling.replay;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
