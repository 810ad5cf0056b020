package starling.replay.log;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import starling.input.Quoting;
import starling.table.DecimalMark;
import starling.table.NumberColumn;
import starling.table.Row;
import starling.table.Table;

/** A column of readings, with the values that the user declared to mean none. */
final class ValueColumn {
  /** What loggers and sensors often write when they have no reading. */
  private static final Set<String> USUAL_MARKERS =
      Set.of("-127", "-200", "-999", "-999.9", "-999.0", "-9999", "-9999.0", "-127.00", "-99999");

  private final Table table;
  private final int column;
  private final NumberColumn numbers;
  private final List<String> missingTexts;
  private final double[] missingNumbers;
  private final Set<String> missingMet = new HashSet<>();
  private String marker = "";
  private long markers;

  ValueColumn(Table table, int column, List<String> missing) {
    this.table = table;
    this.column = column;
    numbers = new NumberColumn(table, column);
    missingTexts = missing;
    missingNumbers =
        missing.stream()
            .map(numbers::plain)
            .mapToDouble(plain -> plain == null ? Double.NaN : Double.parseDouble(plain))
            .toArray();
  }

  void observe(Row row) {
    String cell = row.cell(column);
    if (isMissingText(cell)) {
      return;
    }
    numbers.observe(row);
    if (USUAL_MARKERS.contains(cell) && (markers == 0 || marker.equals(cell))) {
      marker = cell;
      markers++;
    }
  }

  void settle(@Nullable DecimalMark mark, Consumer<String> notes) {
    numbers.settle(mark, LogOpener.DECIMAL_FIX, notes);
    if (markers > 1
        && Arrays.stream(missingNumbers).noneMatch(v -> v == Double.parseDouble(marker))) {
      notes.accept(
          "%s: column %s holds %s in %d rows; if that means no reading, add --missing %s"
              .formatted(
                  table.name(),
                  Quoting.quote(table.header().get(column)),
                  marker,
                  markers,
                  marker));
    }
  }

  /** The row's reading, or NaN. */
  double number(Row row) {
    return value(row.cell(column)).orElse(Double.NaN);
  }

  /** Puts the row's reading at {@code index} of both arrays. */
  void read(Row row, double[] values, CellState[] states, int index) {
    String cell = row.cell(column);
    OptionalDouble value = value(cell);
    values[index] = value.orElse(Double.NaN);
    states[index] =
        value.isPresent()
            ? CellState.READING
            : cell.isEmpty() ? CellState.EMPTY : CellState.MISSING;
  }

  private OptionalDouble value(String cell) {
    String plain = numbers.plain(cell);
    double value = plain == null ? Double.NaN : Double.parseDouble(plain);
    for (int i = 0; i < missingNumbers.length; i++) {
      if (value == missingNumbers[i] || missingTexts.get(i).equalsIgnoreCase(cell)) {
        missingMet.add(missingTexts.get(i));
        return OptionalDouble.empty();
      }
    }
    return plain == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  /** Whether any cell read so far held this {@code --missing} value. */
  boolean met(String missing) {
    return missingMet.contains(missing);
  }

  boolean dependsOnDecimalMark() {
    return numbers.isDoubtful();
  }

  String unit() {
    return numbers.unit();
  }

  private boolean isMissingText(String cell) {
    for (String missing : missingTexts) {
      if (missing.equalsIgnoreCase(cell)) {
        return true;
      }
    }
    return false;
  }
}
