package starling.sensor;

/**
 * What a sensor counts.
 *
 * @since 0.1.0
 */
public enum SensorCounter {
  /** Transfers that the chip did not acknowledge. */
  BUS_ERRORS,
  /** Answers with a wrong checksum. */
  CRC_ERRORS,
  /** Waits that passed their deadline. */
  TIMEOUTS,
  /** Answers that were not a measurement: saturated, stuck, impossible. */
  INVALID_SAMPLES,
  /** Times the chip was initialised anew after a failure. */
  RESTARTS
}
