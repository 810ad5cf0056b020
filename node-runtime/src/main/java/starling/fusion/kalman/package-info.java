/** What the Kalman family shares, and its filters that exchange readings or information. */
@NullMarked
package starling.fusion.kalman;

import org.jspecify.annotations.NullMarked;
