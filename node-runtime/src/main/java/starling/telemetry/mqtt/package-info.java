/** Estimates, health and neighbours' readings, sent to an MQTT broker. */
@ApiStatus.Internal
@NullMarked
package starling.telemetry.mqtt;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
