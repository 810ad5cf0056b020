/** Finds noise levels and the best fixed horizon from a log. */
@ApiStatus.Internal
@NullMarked
package starling.tune;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
