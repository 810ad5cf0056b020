package starling.replay.format;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import starling.input.FileLimits;
import starling.table.Cells;
import starling.table.SkippedRows;

/**
 * What a sketch prints: values with labels, on one line or on several. Lines make one row until a
 * label comes again, or the second of their capture changes.
 */
final class LabelledLines implements LogFormat {
  private static final Pattern TWO_NUMBERS = Pattern.compile("[-+]?[\\d.]+[\\h,;|]+[-+]?\\d.*");
  private static final Pattern FRACTION = Pattern.compile("(?<=:\\d\\d:\\d\\d|^\\d{10})[.,:]\\d+");

  /** These mean the same on every kind of line. */
  private static final Pattern IDENTIFIER = Pattern.compile("(?i)id|node|ts|ms|millis|time.*");

  /** For each kind of line that recurs, the length of the shortest. */
  private final Map<String, Integer> shortest = new HashMap<>();

  /** Labels that several kinds of line use, as Y in "Gyro X: 1, Y: 2" and "Accel X: 3, Y: 4". */
  private final Set<String> shared = new HashSet<>();

  private final Map<String, String> row = new LinkedHashMap<>();
  private long rowLine;
  private String rowSecond = "";

  /** Labels must recur, which those in the preamble of a table do not. */
  static Optional<LogFormat> recognise(List<CapturedLine> head) {
    LabelledLines format = new LabelledLines();
    Set<String> seen = new HashSet<>();
    Map<String, String> kindOfLabel = new HashMap<>();
    int labelled = 0;
    int plain = 0;
    for (CapturedLine line : head) {
      LabelledLine parts = LabelledLine.of(line);
      if (parts == null || isRowOfATable(line, parts)) {
        plain += line.hasDigits() && (!line.arrow() || startsWithDigit(line)) ? 1 : 0;
      } else if (parts.fields().values().stream().anyMatch(Cells::isNumber)
          && !seen.add(parts.kind())) {
        labelled++;
        format.shortest.put(parts.kind(), Integer.MAX_VALUE);
        for (String label : parts.fields().keySet()) {
          if (!kindOfLabel.computeIfAbsent(label, first -> parts.kind()).equals(parts.kind())) {
            format.shared.add(label);
          }
        }
      }
    }
    format.shared.remove(LabelledLine.PREFIX_COLUMN);
    return 2 * labelled > plain ? Optional.of(format) : Optional.empty();
  }

  private static boolean startsWithDigit(CapturedLine line) {
    return Character.isDigit(line.text().charAt(0));
  }

  /** A table may have a column of remarks such as rssi=-70. */
  private static boolean isRowOfATable(CapturedLine line, LabelledLine parts) {
    boolean prefixed = parts.fields().containsKey(LabelledLine.PREFIX_COLUMN);
    return TWO_NUMBERS.matcher(line.text()).matches()
        || (prefixed && !line.time().isEmpty() && !line.arrow());
  }

  @Override
  public String description() {
    return "values with labels, as in a serial monitor's capture";
  }

  @Override
  public boolean namesItsFields() {
    return true;
  }

  @Override
  public List<String> copy(LogFile file, CsvCopy out, Consumer<String> notes) {
    SkippedRows skipped = new SkippedRows();
    file.forEachLine(
        (number, text, ended) -> {
          CapturedLine line = CapturedLine.of(text);
          LabelledLine parts = LabelledLine.of(line);
          if (parts == null) {
            if (!line.text().isEmpty()) {
              skipped.add("no value with a label", number);
            }
          } else if (!ended && text.length() < shortest.getOrDefault(parts.kind(), 0)) {
            skipped.add(CUT, number);
          } else {
            shortest.computeIfPresent(
                parts.kind(), (kind, least) -> Math.min(least, text.length()));
            take(number, parts, out);
          }
          return true;
        },
        notes);
    flush(out);
    skipped.report(file.name(), notes);
    return out.fieldNames();
  }

  private void take(long number, LabelledLine line, CsvCopy out) {
    Map<String, String> fields = new LinkedHashMap<>();
    line.fields().forEach((label, value) -> fields.put(column(line, label, value), value));
    String second = FRACTION.matcher(line.time()).replaceFirst("");
    if (!second.equals(rowSecond)
        || fields.keySet().stream().anyMatch(this::repeats)
        || row.size() > FileLimits.COLUMNS) {
      flush(out);
    }
    if (row.isEmpty()) {
      rowLine = number;
      rowSecond = second;
    }
    row.putAll(fields);
    if (!line.time().isEmpty()) {
      row.putIfAbsent(CapturedLine.TIME_COLUMN, line.time());
    }
  }

  /** A number whose label is shared is named by the start of its line too: "Gyro Y". */
  private String column(LabelledLine line, String label, String value) {
    if (!shared.contains(label) || !Cells.isNumber(value) || IDENTIFIER.matcher(label).matches()) {
      return label;
    }
    String source = line.kind().replaceFirst("[\\h:,]+[^\\h:,]+$", "");
    return label.startsWith(source) ? label : source + " " + label;
  }

  private boolean repeats(String label) {
    return row.keySet().stream()
        .anyMatch(
            known -> label.length() > 1 ? known.equalsIgnoreCase(label) : known.equals(label));
  }

  private void flush(CsvCopy out) {
    if (!row.isEmpty()) {
      out.fields(rowLine, row);
      row.clear();
    }
  }
}
