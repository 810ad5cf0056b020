/** The only part of the radio module that knows Pi4J. */
@NullMarked
package starling.radio.lora.pi4j;

import org.jspecify.annotations.NullMarked;
