/** Readings from a program or from an MQTT topic. */
@NullMarked
package starling.source;

import org.jspecify.annotations.NullMarked;
