/** What a node asks of a sensor, and what a driver is given to build one. */
@NullMarked
package starling.sensor;

import org.jspecify.annotations.NullMarked;
