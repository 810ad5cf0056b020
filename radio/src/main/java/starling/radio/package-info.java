/** What a node asks of whatever carries its frames. */
@ApiStatus.Internal
@NullMarked
package starling.radio;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
