/** Readings from a program or from an MQTT topic. */
@ApiStatus.Internal
@NullMarked
package starling.source;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
