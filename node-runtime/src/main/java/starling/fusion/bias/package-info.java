/** Estimators for sensors whose biases drift, or are all pushed by one unknown input. */
@ApiStatus.Internal
@NullMarked
package starling.fusion.bias;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
