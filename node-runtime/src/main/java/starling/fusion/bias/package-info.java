/** Estimators for sensors whose biases drift, or are all pushed by one unknown input. */
@NullMarked
package starling.fusion.bias;

import org.jspecify.annotations.NullMarked;
