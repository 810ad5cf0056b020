package starling.sensor.emulation;

/**
 * What can go wrong with a chip that stays plugged in.
 *
 * @since 0.1.0
 */
public enum Fault {
  /** Transfers are not acknowledged. The chip keeps its state. */
  NACK,
  /** One bit of each answer is flipped after its CRC was made. No effect on a chip with no CRC. */
  BAD_CRC,
  /** Reads give FF bytes, as when the data line floats high. */
  ALL_FF,
  /** Reads give zeros. */
  ALL_ZERO,
  /** Each measurement repeats the last, bit for bit. */
  STUCK,
  /** The chip answers, but no measurement ever finishes. */
  NEVER_READY
}
