/** A position from a range, a bearing and where the observer stands. */
@NullMarked
package starling.sensor.rangebearing;

import org.jspecify.annotations.NullMarked;
