/** A node's output, on its way to people and programs. Internal; the formats are not. */
@ApiStatus.Internal
@NullMarked
package starling.telemetry;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
