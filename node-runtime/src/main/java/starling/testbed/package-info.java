/**
 * Hardware-in-the-loop tests: the nodes of a network file, with their real drivers, on emulated
 * chips and simulated time. Start with {@link starling.testbed.Testbed}.
 */
@NullMarked
package starling.testbed;

import org.jspecify.annotations.NullMarked;
