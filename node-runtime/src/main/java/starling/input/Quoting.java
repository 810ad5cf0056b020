package starling.input;

/** Quotes users' text for messages. */
public final class Quoting {
  private static final int LONGEST_QUOTED = 60;

  private Quoting() {}

  /** Users' text for a message: in quotes, short, and without control characters. */
  public static String quote(String text) {
    String shown =
        text.length() > LONGEST_QUOTED ? text.substring(0, LONGEST_QUOTED) + "..." : text;
    return '"' + shown.replaceAll("\\p{Cc}", " ") + '"';
  }

  /** Users' text as one word of a suggested command, quoted if a shell would change it. */
  public static String argument(String text) {
    return text.matches("[\\p{L}\\p{N}_./:=+@%-]+")
        ? text
        : "'" + text.replaceAll("\\p{Cc}", " ").replace("'", "'\\''") + "'";
  }
}
