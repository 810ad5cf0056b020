/** Joins the radio drivers to the kernel's devices, as neither module knows the other. */
@NullMarked
package starling.board;

import org.jspecify.annotations.NullMarked;
