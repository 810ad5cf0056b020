/** The {@code probe} command's work: finds chips, self-tests them, and says what it saw. */
@NullMarked
package starling.probe;

import org.jspecify.annotations.NullMarked;
