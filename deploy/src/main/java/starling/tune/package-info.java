/** Finds noise levels and the best fixed horizon from a log. */
@NullMarked
package starling.tune;

import org.jspecify.annotations.NullMarked;
