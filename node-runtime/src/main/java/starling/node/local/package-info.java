/** The value at a node's own place, checked against its neighbours and filled in from them. */
@ApiStatus.Internal
@NullMarked
package starling.node.local;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
