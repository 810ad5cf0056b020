/** Checks of a Pi and of the node on it, each with its fix. */
@ApiStatus.Internal
@NullMarked
package starling.doctor;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
