/** What the Kalman family shares, and its filters that exchange readings or information. */
@ApiStatus.Internal
@NullMarked
package starling.fusion.kalman;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
