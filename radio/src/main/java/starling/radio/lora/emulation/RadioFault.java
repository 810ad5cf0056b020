package starling.radio.lora.emulation;

/** What goes wrong with radios in the field. */
public enum RadioFault {
  /** Nothing answers, and the bus reads all ones. Lasts until cleared. */
  UNPLUGGED,
  /** The host's SPI transfers fail. Lasts until cleared. */
  BUS_ERRORS,
  /** The interrupt pin reads high whatever the flags say. Lasts until cleared. */
  IRQ_STUCK_HIGH,
  /** The interrupt pin never rises. Lasts until cleared. */
  IRQ_DEAD,
  /** The supply dips once, and the chip starts again with its defaults. */
  BROWN_OUT,
  /** The chip falls back to standby once, keeping its settings. */
  LEAVES_RECEIVE,
  /** The chip falls asleep once. */
  FALLS_ASLEEP,
  /** It looks healthy but hears nothing, until it is calibrated or reset. */
  DEAF,
  /** An SX1262 holds BUSY high until it is reset. */
  BUSY_STUCK,
  /** Transmissions never start or finish, until it is reset. */
  SEND_HANGS,
  /** The next packet is corrupt, and its header says that it has no CRC. */
  HEADER_LOSES_CRC
}
