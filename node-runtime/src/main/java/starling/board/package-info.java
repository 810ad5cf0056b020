/** Joins the radio drivers to the kernel's devices, as neither module knows the other. */
@ApiStatus.Internal
@NullMarked
package starling.board;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
