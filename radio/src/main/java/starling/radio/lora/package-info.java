/** Frames over LoRa: chip drivers, air time, regional rules and medium access. */
@ApiStatus.Internal
@NullMarked
package starling.radio.lora;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
