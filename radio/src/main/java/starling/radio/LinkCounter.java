package starling.radio;

/** What a link counts. */
public enum LinkCounter {
  /** Frames that could not be handed to the network or the chip; over UDP, once per destination. */
  SEND_ERRORS,
  /** Failed attempts to read from a socket. */
  RECEIVE_ERRORS,
  /** Frames sent to the discovery groups. */
  MULTICAST_FRAMES,
  /** Frames dropped as the node's own echo, or as a copy that came by a second path. */
  COPIES,
  /** Peers whose address was learned, or changed. */
  PEERS_LEARNED,
  /** Learned peers that were forgotten after a long silence. */
  PEERS_EXPIRED,
  /** Frames from peers for which the address table had no room. */
  PEERS_REFUSED,
  /** Times that the network interfaces or their addresses changed. */
  INTERFACE_CHANGES,
  /** LoRa packets whose payload failed the radio's CRC. */
  CRC_ERRORS,
  /** LoRa packets whose header was damaged, or claimed that there is no CRC. */
  HEADER_ERRORS,
  /** Frames dropped because the node had not taken the earlier ones. */
  RECEIVE_OVERRUNS,
  /** Times that the interrupt pin disagreed with the chip's flags after it had been trusted. */
  IRQ_PIN_FAULTS,
  /** Recovery: reception was started again. */
  RECEIVE_RESTARTS,
  /** Recovery: the chip was woken or recalibrated, and configured again. */
  RECALIBRATIONS,
  /** Recovery: the chip was reset and configured again. */
  CHIP_RESETS,
  /** Recovery: a reset did not help, and the link waits before it tries again. */
  CHIP_FAILURES,
  /** Times that a frame had to wait for the air-time budget. */
  BUDGET_WAITS,
  /** Microseconds spent transmitting. */
  AIRTIME_MICROS
}
