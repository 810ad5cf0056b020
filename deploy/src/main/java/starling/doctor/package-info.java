/** Checks of a Pi and of the node on it, each with its fix. */
@NullMarked
package starling.doctor;

import org.jspecify.annotations.NullMarked;
