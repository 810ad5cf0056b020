/** The one list of what is wrong with a node now. It knows no clock, thread or output. */
@ApiStatus.Internal
@NullMarked
package starling.problem;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
