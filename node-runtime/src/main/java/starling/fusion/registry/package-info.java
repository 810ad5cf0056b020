/** The estimators that a network file can name. */
@ApiStatus.Internal
@NullMarked
package starling.fusion.registry;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
