/** The one list of what is wrong with a node now. It knows no clock, thread or output. */
@NullMarked
package starling.problem;

import org.jspecify.annotations.NullMarked;
