/** The {@code starling} command. Its commands, flags and output are promised; these classes not. */
@ApiStatus.Internal
@NullMarked
package starling.cli;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
