package starling.replay.log;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import starling.input.BadInputException;
import starling.input.Quoting;
import starling.table.Cells;
import starling.table.Row;
import starling.table.Table;

/** The rows that {@code --where} picks: those with one of the given values in each named column. */
final class RowFilter {
  private static final int LISTED_VALUES = 12;
  private static final Pattern WHOLE = Pattern.compile("-?\\d+\\.0");

  private final Table table;
  private final Map<Integer, Set<String>> valuesOfColumn = new LinkedHashMap<>();

  RowFilter(Table table, List<String> conditions) {
    this.table = table;
    for (String condition : conditions) {
      String value = Cells.composed(condition.substring(condition.indexOf('=') + 1).strip());
      valuesOfColumn
          .computeIfAbsent(table.column(columnOf(condition)), column -> new LinkedHashSet<>())
          .add(canonical(value));
    }
  }

  /** The column that a condition names. */
  static String columnOf(String condition) {
    if (condition.indexOf('=') < 1) {
      throw new BadInputException(
          "--where %s is not a column and a value, as in --where room=attic"
              .formatted(Quoting.quote(condition)));
    }
    return condition.substring(0, condition.indexOf('='));
  }

  /** The flag that picks the rows with this value. */
  static String flag(Table table, int column, String value) {
    return "--where " + Quoting.argument(table.reference(column) + "=" + value);
  }

  /** The first few of a column's values, for a message. */
  static String list(Collection<String> values) {
    return values.stream()
        .limit(LISTED_VALUES)
        .map(Quoting::quote)
        .collect(Collectors.joining(", ", "", values.size() > LISTED_VALUES ? ", ..." : ""));
  }

  /** Whether the user listed this column's values. */
  boolean names(int column) {
    return valuesOfColumn.containsKey(column);
  }

  /** The table of the picked rows. A value that picks none is refused. */
  Table apply() {
    Table picked = table;
    for (Map.Entry<Integer, Set<String>> condition : valuesOfColumn.entrySet()) {
      int column = condition.getKey();
      Set<String> values = condition.getValue();
      requireEach(picked, column, values);
      picked = picked.where(row -> values.contains(cell(row, column)), "not picked by --where");
    }
    return picked;
  }

  private void requireEach(Table rows, int column, Set<String> values) {
    List<String> absent = new ArrayList<>(values);
    Set<String> seen = new LinkedHashSet<>();
    rows.forEach(
        row -> {
          absent.remove(cell(row, column));
          if (seen.size() <= LISTED_VALUES) {
            seen.add(row.cell(column));
          }
        },
        note -> {});
    if (!absent.isEmpty()) {
      throw new BadInputException(
          "%s: no row%s has %s in column %s. The values there are %s."
              .formatted(
                  table.name(),
                  rows.equals(table) ? "" : " that the earlier --where picks",
                  Quoting.quote(absent.get(0)),
                  Quoting.quote(table.header().get(column)),
                  list(seen)));
    }
  }

  private static String cell(Row row, int column) {
    return canonical(row.cell(column));
  }

  /** Data-frame libraries write a column of ids that has a blank in it as 3.0. */
  private static String canonical(String value) {
    return value.endsWith(".0") && WHOLE.matcher(value).matches()
        ? value.substring(0, value.length() - 2)
        : value;
  }
}
