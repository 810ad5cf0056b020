/** Turns a log of readings, as someone saved it, into rows on a grid of steps. */
@NullMarked
package starling.replay.log;

import org.jspecify.annotations.NullMarked;
