/** Files that ship inside the jar. */
@ApiStatus.Internal
@NullMarked
package starling.resource;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
