/** The status page, its JSON and its metrics, served by the node. */
@ApiStatus.Internal
@NullMarked
package starling.telemetry.status;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
