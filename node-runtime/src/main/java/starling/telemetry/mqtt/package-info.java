/** Estimates, health and neighbours' readings, sent to an MQTT broker. */
@NullMarked
package starling.telemetry.mqtt;

import org.jspecify.annotations.NullMarked;
