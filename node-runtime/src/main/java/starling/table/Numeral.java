package starling.table;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A cell taken apart as a number, before it is known what its points and commas mean.
 *
 * @param text sign, digits, points, commas and exponent
 * @param unit what follows the number, or nothing
 * @param shown the decimal mark, where this cell alone shows it
 * @param doubtful whether it has one mark that could be either, as in 1,234
 */
record Numeral(String text, String unit, @Nullable DecimalMark shown, boolean doubtful) {
  private static final int LONGEST = 400;
  private static final Pattern FORM =
      Pattern.compile(
          "([-+]?)\\h?((?:\\d{1,3}(?:[\\h'’]\\d{3}){1,6}(?!\\d))?[\\d.,]*+)([eE][-+]?\\d{1,4})?"
              + "\\h?((?![eE]$)[\\p{L}°%℃][\\p{L}°%/²³]{0,7})?");
  private static final Pattern LEDGER_NEGATIVE =
      Pattern.compile("\\((\\d[\\d.,]*+)\\)|(\\d[\\d.,]*+)-");
  private static final Pattern POINT_GROUPS =
      Pattern.compile("[1-9]\\d{0,2}(\\.\\d{3}){1,6}(,\\d*)?");
  private static final Pattern COMMA_GROUPS =
      Pattern.compile("[1-9]\\d{0,2}(,\\d{2,3}){0,5},\\d{3}(\\.\\d*)?");

  /** Null if the cell is not a number. */
  static @Nullable Numeral of(String cell) {
    if (cell.isEmpty() || cell.length() > LONGEST) {
      return null;
    }
    Numeral plain = simple(cell, cell.charAt(0) == '-' ? cell.substring(1) : cell, "");
    return plain != null ? plain : decorated(minusFirst(cell.replace('−', '-').replace('–', '-')));
  }

  /** A spreadsheet may write -0.5 as (0.5) or as 0.5-. */
  private static String minusFirst(String cell) {
    Matcher negative = LEDGER_NEGATIVE.matcher(cell);
    return negative.matches() ? "-" + negative.group(negative.group(1) != null ? 1 : 2) : cell;
  }

  /** Digits with at most one mark: nearly every cell, so it is read without a pattern. */
  private static @Nullable Numeral simple(String text, String digits, String unit) {
    int mark = -1;
    for (int i = 0; i < digits.length(); i++) {
      char c = digits.charAt(i);
      if ((c == '.' || c == ',') && mark < 0) {
        mark = i;
      } else if (!Cells.isDigit(c)) {
        return null;
      }
    }
    if (mark < 0 || digits.length() == 1) {
      return mark < 0 && !digits.isEmpty() ? new Numeral(text, unit, null, false) : null;
    } else if (mark >= 1 && mark <= 3 && digits.length() == mark + 4 && digits.charAt(0) != '0') {
      return new Numeral(text, unit, null, true);
    }
    return new Numeral(
        text, unit, digits.charAt(mark) == '.' ? DecimalMark.POINT : DecimalMark.COMMA, false);
  }

  private static @Nullable Numeral decorated(String cell) {
    String sign = cell.startsWith("-") ? "-" : "";
    String word = cell.substring(cell.startsWith("+") ? 1 : sign.length());
    switch (word.toLowerCase(Locale.ROOT)) {
      case "nan" -> {
        return new Numeral("NaN", "", null, false);
      }
      case "inf", "infinity", "∞" -> {
        return new Numeral(sign + "Infinity", "", null, false);
      }
      default -> {}
    }
    Matcher form = FORM.matcher(cell);
    if (!form.matches()) {
      return null;
    }
    String digits = form.group(2).replaceAll("[\\h'’]", "");
    String text = sign + digits + (form.group(3) == null ? "" : form.group(3));
    String unit = form.group(4) == null ? "" : form.group(4);
    Numeral simple = simple(text, digits, unit);
    if (simple != null) {
      DecimalMark mark = digits.contains(",") ? DecimalMark.COMMA : DecimalMark.POINT;
      return simple.doubtful && form.group(3) != null
          ? new Numeral(text, unit, mark, false)
          : simple;
    } else if (POINT_GROUPS.matcher(digits).matches()) {
      return new Numeral(text, unit, DecimalMark.COMMA, false);
    }
    return COMMA_GROUPS.matcher(digits).matches()
        ? new Numeral(text, unit, DecimalMark.POINT, false)
        : null;
  }

  /** The number in Java's own form, using {@code mark} if the cell does not show its own. */
  String plain(DecimalMark mark) {
    return (shown == null ? mark : shown) == DecimalMark.POINT
        ? text.replace(",", "")
        : text.replace(".", "").replace(',', '.');
  }
}
