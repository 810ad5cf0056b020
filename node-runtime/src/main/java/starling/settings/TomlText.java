package starling.settings;

import starling.input.BadInputException;
import starling.input.FileLimits;

/** Readies text for the TOML parser, which recurses without bound and takes only plain spaces. */
final class TomlText {
  private TomlText() {}

  /**
   * Turns the no-break spaces of text pasted from a web page into plain ones, except inside strings
   * and comments, and refuses what is past a limit.
   */
  static String prepare(String name, String text) {
    char[] chars = text.toCharArray();
    int brackets = 0;
    int dots = 0;
    int nodes = 0;
    for (int i = 0; i < chars.length; i++) {
      // Counted here, as the parser takes many times the memory of the text.
      if (text.startsWith("[[node]]", i) && ++nodes > FileLimits.NETWORK_NODES) {
        throw refusal(
            name, text, i, "has more nodes than the limit of " + FileLimits.NETWORK_NODES);
      }
      switch (chars[i]) {
        case '#' -> i = endOfLine(text, i) - 1;
        case '"', '\'' -> i = endOfString(text, i) - 1;
        case '[', '{' -> brackets++;
        case ']', '}' -> brackets = Math.max(0, brackets - 1);
        case '.' -> dots++;
        case ',', '=', '\n' -> dots = 0;
        default -> chars[i] = Character.isSpaceChar(chars[i]) ? ' ' : chars[i];
      }
      if (Math.max(brackets, dots) > FileLimits.NESTING) {
        throw refusal(name, text, i, "is nested deeper than the limit of " + FileLimits.NESTING);
      }
    }
    return new String(chars);
  }

  private static BadInputException refusal(String name, String text, int at, String problem) {
    long line = text.substring(0, at + 1).lines().count();
    return new BadInputException(name + ":" + line + ": the file " + problem);
  }

  private static int endOfLine(String text, int from) {
    int end = text.indexOf('\n', from);
    return end < 0 ? text.length() : end;
  }

  /** Just past the closing quote, or the end of the line if a one-line string has none. */
  private static int endOfString(String text, int from) {
    char quote = text.charAt(from);
    String triple = String.valueOf(quote).repeat(3);
    String closing = text.startsWith(triple, from) ? triple : String.valueOf(quote);
    for (int i = from + closing.length(); i < text.length(); i++) {
      if (text.startsWith(closing, i)) {
        return i + closing.length();
      } else if (text.charAt(i) == '\n' && closing.length() == 1) {
        return i;
      } else if (text.charAt(i) == '\\' && quote == '"') {
        i++;
      }
    }
    return text.length();
  }
}
