package starling.sensor.chip;

import org.jetbrains.annotations.ApiStatus;

/** A message that quotes a byte. It is built again only when the byte changes. */
@ApiStatus.Internal
public final class ByteMessage {
  private final String before;
  private final String after;
  private int quoted = -1;
  private String text = "";

  /** A message with the byte, in hexadecimal, between two texts. */
  public ByteMessage(String before, String after) {
    this.before = before;
    this.after = after;
  }

  /** The message for a value. */
  public String about(int value) {
    if (value != quoted) {
      quoted = value;
      text = "%s0x%02X%s".formatted(before, value, after);
    }
    return text;
  }
}
