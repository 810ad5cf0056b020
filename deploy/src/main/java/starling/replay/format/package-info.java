/** Turns a log file of any format into a table. */
@ApiStatus.Internal
@NullMarked
package starling.replay.format;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
