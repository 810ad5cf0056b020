package starling.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Text and numbers for a page. */
final class Text {
  static final String NONE = "–";

  private Text() {}

  /** Makes any text safe between tags and inside a quoted attribute. */
  static String escape(String text) {
    StringBuilder safe = new StringBuilder();
    text.codePoints()
        .forEach(
            c -> {
              if ("&<>\"'".indexOf(c) >= 0) {
                safe.append("&#").append(c).append(';');
              } else {
                boolean broken = Character.getType(c) == Character.SURROGATE;
                safe.appendCodePoint(Character.isISOControl(c) || broken ? ' ' : c);
              }
            });
    return safe.toString();
  }

  /** Three significant digits, or a dash for what is not a number. */
  static String number(double value) {
    if (!Double.isFinite(value)) {
      return NONE;
    } else if (value == 0) {
      return "0";
    } else if (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e9) {
      return String.format(Locale.ROOT, "%.2e", value);
    }
    return Math.abs(value) >= 100
        ? count(Math.round(value))
        : BigDecimal.valueOf(value).round(new MathContext(3)).toPlainString();
  }

  static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  /** A count with its noun, in the plural where needed. */
  static String count(long value, String noun) {
    return count(value) + " " + noun + (value == 1 ? "" : "s");
  }

  /** A share that reads as 0 or 100 only if it is exactly that. */
  static String percent(long part, long whole) {
    if (part == 0 || part == whole) {
      return whole == 0 ? NONE : part == 0 ? "0 %" : "100 %";
    }
    double share = 100.0 * part / whole;
    return share < 0.1 ? "<0.1 %" : String.format(Locale.ROOT, "%.1f %%", Math.min(share, 99.9));
  }

  /** A name with its unit in brackets, unless it has none or already shows it. */
  static String withUnit(String name, String unit) {
    boolean shown =
        name.endsWith(unit + ")") || name.endsWith(unit + "]") || name.endsWith(" " + unit);
    return unit.isEmpty() || shown ? name : name + " (" + unit + ")";
  }
}
