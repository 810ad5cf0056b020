/** The {@code starling} command. Its commands, flags and output are promised; these classes not. */
@NullMarked
package starling.cli;

import org.jspecify.annotations.NullMarked;
