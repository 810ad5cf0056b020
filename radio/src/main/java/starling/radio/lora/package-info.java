/** Frames over LoRa: chip drivers, air time, regional rules and medium access. */
@NullMarked
package starling.radio.lora;

import org.jspecify.annotations.NullMarked;
