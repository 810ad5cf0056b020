/** A position from a range, a bearing and where the observer stands. */
@ApiStatus.Internal
@NullMarked
package starling.sensor.rangebearing;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
