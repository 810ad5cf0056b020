/** Puts Starling on cards and images, and updates running nodes. */
@ApiStatus.Internal
@NullMarked
package starling.provision;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
