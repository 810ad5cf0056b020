/** What sensors share that are read by a thread of their own, and not over a bus. */
@NullMarked
package starling.sensor.source;

import org.jspecify.annotations.NullMarked;
