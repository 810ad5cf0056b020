/** The registry of drivers. */
@NullMarked
package starling.sensor.driver;

import org.jspecify.annotations.NullMarked;
