/**
 * Register-level LoRa chips that punish what the real ones punish, and the channel that joins them.
 * They run on any clock, and share no code with the drivers but the air-time formula.
 */
@ApiStatus.Internal
@NullMarked
package starling.radio.lora.emulation;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
