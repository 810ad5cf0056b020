/**
 * Frames: their layout, their tags, and the proof that one is not a replay. This package is
 * internal; the wire format, drawn in docs/frames.md, is what stays the same.
 */
@ApiStatus.Internal
@NullMarked
package starling.radio.frame;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
