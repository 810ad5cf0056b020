/** Runs a node on a real machine: its clocks, its stored state and its thread. Internal. */
@NullMarked
package starling.host;

import org.jspecify.annotations.NullMarked;
