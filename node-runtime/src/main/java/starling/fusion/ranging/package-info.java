/** Locates a target in the plane from ranges and bearings that fixed nodes measure. */
@ApiStatus.Internal
@NullMarked
package starling.fusion.ranging;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
