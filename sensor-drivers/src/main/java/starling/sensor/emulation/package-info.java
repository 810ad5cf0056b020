/** Emulated chips behind Pi4J, for tests and for running with no hardware. */
@NullMarked
package starling.sensor.emulation;

import org.jspecify.annotations.NullMarked;
