/** Runs a log of readings through real nodes, on simulated time. */
@NullMarked
package starling.replay;

import org.jspecify.annotations.NullMarked;
