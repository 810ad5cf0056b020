/**
 * Dense linear algebra on flat, row-major arrays. Nothing here allocates after construction. This
 * package is internal: it may change in any release.
 */
@ApiStatus.Internal
@NullMarked
package starling.filter.kernel;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
