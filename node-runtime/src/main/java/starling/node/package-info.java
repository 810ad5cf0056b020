/**
 * The node: one state machine for the field, the simulator and replay. It owns no thread, does no
 * I/O of its own and allocates nothing after start-up. This package is internal.
 */
@ApiStatus.Internal
@NullMarked
package starling.node;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
