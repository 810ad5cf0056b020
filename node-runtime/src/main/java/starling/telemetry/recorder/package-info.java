/** The flight recorder: what a node sensed and heard, written to its card and played back. */
@ApiStatus.Internal
@NullMarked
package starling.telemetry.recorder;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
