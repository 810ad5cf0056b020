/** Runs a node on a real machine: its clocks, its stored state and its thread. Internal. */
@ApiStatus.Internal
@NullMarked
package starling.host;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
