/** Locates a target in the plane from ranges and bearings that fixed nodes measure. */
@NullMarked
package starling.fusion.ranging;

import org.jspecify.annotations.NullMarked;
