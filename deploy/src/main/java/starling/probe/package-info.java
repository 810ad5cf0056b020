/** The {@code probe} command's work: finds chips, self-tests them, and says what it saw. */
@ApiStatus.Internal
@NullMarked
package starling.probe;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
