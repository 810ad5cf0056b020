package starling.replay.format;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;

/**
 * Writes a workbook's cell as text: a number in full, whatever is shown, and a date in ISO 8601.
 */
final class WorkbookCells {
  private static final long DAY_MILLIS = 86_400_000;
  private static final LocalDate DAY_ZERO = LocalDate.of(1899, 12, 30);
  private static final LocalDate DAY_ZERO_OF_1904 = LocalDate.of(1904, 1, 1);
  private static final double LAST_DAY = 2_958_465;

  /** Day numbers below this are lengths of time. */
  private static final double FIRST_DATE = 367;

  /** Times filled down a column drift by this much from the whole seconds that are shown. */
  private static final long DRIFT_MILLIS = 5;

  /** Quoted text, escaped characters, and colours or locales; [h], [mm] and [ss] are kept. */
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*+\"|[\\\\_*].|\\[(?![hms]{1,2}\\])[^\\]]*+\\]|general");

  private static final Pattern TIME_FIELD = Pattern.compile("[ydhs]|mm");
  private static final Pattern NUMBER_FIELD = Pattern.compile("#|(?<![.,0])0");

  private WorkbookCells() {}

  static String text(Cell cell, boolean from1904) {
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return cell.getText();
    }
    double value = number.doubleValue();
    String format = cell.getDataFormatString() == null ? "" : cell.getDataFormatString();
    String fields = LITERALS.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
    if (value < 0 || value > LAST_DAY || !isTime(cell, fields)) {
      boolean ordinary = value == 0 || (Math.abs(value) > 1e-9 && Math.abs(value) < 1e20);
      return ordinary
          ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
          : Double.toString(value);
    }
    long millis = Math.round(value * DAY_MILLIS);
    long whole = Math.round(millis / 1000.0) * 1000;
    millis = !fields.contains("0") && Math.abs(millis - whole) <= DRIFT_MILLIS ? whole : millis;
    if (value < FIRST_DATE) {
      return String.format(
          Locale.ROOT,
          "%02d:%02d:%02d.%03d",
          millis / 3_600_000,
          millis / 60_000 % 60,
          millis / 1000 % 60,
          millis % 1000);
    }
    LocalDateTime time =
        (from1904 ? DAY_ZERO_OF_1904 : DAY_ZERO).atStartOfDay().plus(millis, ChronoUnit.MILLIS);
    return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
  }

  /** The built-in formats for dates and times have fixed ids, and some have no text in the file. */
  private static boolean isTime(Cell cell, String fields) {
    int id = cell.getDataFormatId() == null ? 0 : cell.getDataFormatId();
    boolean builtIn =
        (id >= 14 && id <= 22)
            || (id >= 27 && id <= 36)
            || (id >= 45 && id <= 47)
            || (id >= 50 && id <= 58);
    return builtIn || (TIME_FIELD.matcher(fields).find() && !NUMBER_FIELD.matcher(fields).find());
  }
}
