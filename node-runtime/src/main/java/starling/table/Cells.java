package starling.table;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What the text of one cell is: missing, a value or a word. */
public final class Cells {
  private static final int LONGEST_VALUE = 80;
  private static final char FIRST_COMBINING_MARK = 0x300;
  private static final Set<String> MISSING =
      Set.of(
          "na",
          "n/a",
          "n.a.",
          "n.a",
          "#n/a",
          "#na",
          "#nv",
          "<na>",
          "null",
          "(null)",
          "none",
          "nil",
          "nat",
          "nd",
          "n.d.",
          "missing",
          "no data",
          "undefined",
          "\\n",
          "-",
          "--",
          "---",
          "–",
          "—",
          "?",
          ".");
  private static final Pattern VALUE =
      Pattern.compile(
          "[-+−–(\\[]?[.,]?\\d[-+\\d.,:/'’\\h]*+(?:[eET][-+\\d.,:]++)?\\h?[\\p{L}°%/²³.)\\]]{0,6}"
              + "|[-+]?(?:nan|inf|infinity|∞)"
              + "|(?:\\p{L}{3,9},? )?(?:\\d\\d?[- ])?\\p{L}{3,9}\\.?[- ]+\\d\\d?\\d?\\d?\\b.*\\d\\d.*"
              + "|\\d\\d?[- ]\\p{L}{3,9}[- ]\\d{2,4}",
          Pattern.CASE_INSENSITIVE);

  private Cells() {}

  /** Whether a cell is empty, or says NA or the like. */
  public static boolean isMissing(String cell) {
    if (cell.isEmpty()) {
      return true;
    }
    return !isDigit(cell.charAt(cell.length() - 1))
        && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Whether a cell is a number, with or without a unit. */
  public static boolean isNumber(String cell) {
    return Numeral.of(cell) != null;
  }

  /** Whether a cell has the look of a number, a date or a time, as no column's name has. */
  public static boolean isValue(String cell) {
    return cell.length() <= LONGEST_VALUE && VALUE.matcher(cell).matches();
  }

  static boolean isWord(String cell) {
    return !isMissing(cell) && !isValue(cell);
  }

  static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  /** Removes padding, and the marks with which spreadsheets keep a value as text. */
  static String clean(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isPadding(cell.charAt(from))) {
      from++;
    }
    while (from < to && isPadding(cell.charAt(to - 1))) {
      to--;
    }
    String text = composed(narrowed(cell.substring(from, to)));
    if (text.length() < 2 || isDigit(text.charAt(0))) {
      return text;
    } else if (text.length() > 2 && text.startsWith("=\"") && text.endsWith("\"")) {
      return text.substring(2, text.length() - 1);
    } else if ((text.startsWith("\"") || text.startsWith("'"))
        && text.indexOf(text.charAt(0), 1) == text.length() - 1) {
      return text.substring(1, text.length() - 1);
    }
    return text.startsWith("'") && isValue(text.substring(1)) ? text.substring(1) : text;
  }

  /** One spelling for an accented letter, which some systems write as a letter and a mark. */
  public static String composed(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= FIRST_COMBINING_MARK) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
      }
    }
    return text;
  }

  /** East Asian keyboards type digits and signs in full width. */
  private static String narrowed(String text) {
    char last = text.isEmpty() ? ' ' : text.charAt(text.length() - 1);
    boolean wide = last >= '！' && last <= '～';
    return wide ? Normalizer.normalize(text, Normalizer.Form.NFKC) : text;
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == 0x200B));
  }
}
