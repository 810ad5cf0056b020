package starling.table;

import java.util.Arrays;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;

/** What stands between the cells of a row, in order of preference. */
enum Separator {
  COMMA(',', "separated by commas"),
  SEMICOLON(';', "separated by semicolons"),
  TAB('\t', "separated by tabs"),
  BAR('|', "separated by bars"),
  /** NUL never reaches the parser, so each line is one cell. */
  NONE('\0', "one column"),
  SPACES(' ', "separated by spaces");

  private final char mark;
  final String description;

  Separator(char mark, String description) {
    this.mark = mark;
    this.description = description;
  }

  CSVFormat format() {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(mark)
        .setIgnoreEmptyLines(false)
        .setIgnoreSurroundingSpaces(this != SPACES)
        .setTrailingData(true)
        .setLenientEof(true)
        .get();
  }

  Row row(long line, CSVRecord record) {
    String[] cells = new String[record.size()];
    Arrays.setAll(cells, i -> Cells.clean(record.get(i)));
    if (this != SPACES) {
      return new Row(line, cells);
    }
    int[] starts = new int[cells.length + 1];
    int filled = 0;
    int place = 0;
    for (int i = 0; i < cells.length; i++) {
      int length = cells[i].length();
      if (length > 0) {
        starts[filled] = place;
        cells[filled++] = cells[i];
      }
      place += length + 1;
    }
    starts[filled] = place - 1;
    return new Row(line, Arrays.copyOf(cells, filled), starts);
  }
}
