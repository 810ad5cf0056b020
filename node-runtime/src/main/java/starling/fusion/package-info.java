/**
 * What nodes send each other and how they merge it: the estimator interface, readings and claims.
 * This package and those below it are internal; users choose an estimator in the network file.
 */
@ApiStatus.Internal
@NullMarked
package starling.fusion;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
