/** The value at a node's own place, checked against its neighbours and filled in from them. */
@NullMarked
package starling.node.local;

import org.jspecify.annotations.NullMarked;
