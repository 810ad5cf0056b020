package starling.table;

import java.util.ArrayDeque;

/**
 * Tells a last line cut short by a power failure from one that only lacks its line ending, by
 * comparing it with the rows before it.
 */
final class LastLine {
  /** So many rows with the same count of decimals show that a program wrote them. */
  private static final int REMEMBERED_ROWS = 8;

  private final ArrayDeque<Row> recent = new ArrayDeque<>();

  void remember(Row row) {
    if (recent.size() == REMEMBERED_ROWS) {
      recent.removeFirst();
    }
    recent.addLast(row);
  }

  boolean isCut(Row row) {
    if (recent.isEmpty()) {
      return false;
    }
    int column = row.cells.length - 1;
    if (recent.stream().allMatch(earlier -> earlier.cells.length > row.cells.length)) {
      return true;
    }
    String cell = row.cell(column);
    if (cell.matches("[-+]?\\d+[.,]|[-+]?[\\d.,]+[eE][-+]?")) {
      return true;
    }
    if (recent.size() < 2 || !cell.matches("[-+]?\\d+([.,]\\d+)?")) {
      return false;
    }
    String before = recent.getLast().cell(column);
    boolean fixedDecimals =
        recent.stream().allMatch(earlier -> decimals(earlier.cell(column)) == decimals(before));
    boolean lostDigits =
        decimals(cell) == 0
            && recent.stream().allMatch(earlier -> digits(earlier.cell(column)) > digits(cell))
            && (before.startsWith(cell) || (fixedDecimals && decimals(before) > 0));
    return lostDigits
        || (recent.size() == REMEMBERED_ROWS && fixedDecimals && decimals(cell) < decimals(before));
  }

  private static int decimals(String number) {
    int mark = Math.max(number.lastIndexOf('.'), number.lastIndexOf(','));
    return mark < 0 ? 0 : number.length() - mark - 1;
  }

  /** The digits before the decimal mark. */
  private static long digits(String number) {
    return number
        .chars()
        .limit(number.length() - decimals(number))
        .filter(Character::isDigit)
        .count();
  }
}
