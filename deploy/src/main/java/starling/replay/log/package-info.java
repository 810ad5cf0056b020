/** Turns a log of readings, as someone saved it, into rows on a grid of steps. */
@ApiStatus.Internal
@NullMarked
package starling.replay.log;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
