/** Turns a log file of any format into a table. */
@NullMarked
package starling.replay.format;

import org.jspecify.annotations.NullMarked;
