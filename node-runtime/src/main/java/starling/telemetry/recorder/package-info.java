/** The flight recorder: what a node sensed and heard, written to its card and played back. */
@NullMarked
package starling.telemetry.recorder;

import org.jspecify.annotations.NullMarked;
