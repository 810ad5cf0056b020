/** What a node asks of whatever carries its frames. */
@NullMarked
package starling.radio;

import org.jspecify.annotations.NullMarked;
