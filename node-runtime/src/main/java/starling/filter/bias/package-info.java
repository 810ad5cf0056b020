/**
 * Filters for sensors with biases and for inputs that have no model. Matrices are row-major arrays.
 * Constructors take all the memory; steps allocate nothing. None is safe for several threads.
 */
@ApiStatus.Internal
@NullMarked
package starling.filter.bias;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
