package starling.radio;

/** What a link counts. */
public enum LinkCounter {
  /** Frames that could not be handed to the network or the chip. */
  SEND_ERRORS
}
