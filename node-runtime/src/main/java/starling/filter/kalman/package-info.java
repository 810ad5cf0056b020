/** The one Kalman prediction and update, and the one way to take readings that come late. */
@ApiStatus.Internal
@NullMarked
package starling.filter.kalman;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
