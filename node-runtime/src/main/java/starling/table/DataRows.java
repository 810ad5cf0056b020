package starling.table;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import starling.input.BadInputException;

/** One walk over a table's body, which sets apart the rows that are not data. */
final class DataRows {
  private static final String TOO_WIDE = "more values than the header has columns";
  private static final String SHORT = "a field is empty, and the spaces do not show which";
  private static final String CUT = "the last line is cut short";
  private static final Pattern SUMMARY =
      Pattern.compile("(?i)(grand |sub)?(totals?|sum|average|avg|mean|min|max|count)\\b.*");

  private final String name;
  private final TableLayout layout;
  private final int width;
  private final boolean blankIsMissing;
  private final SkippedRows skipped = new SkippedRows();
  private final LastLine lastLine = new LastLine();
  private long rows;
  private long blanks;

  DataRows(String name, TableLayout layout) {
    this.name = name;
    this.layout = layout;
    width = layout.header == null ? layout.names.size() : layout.header.cells.length;
    blankIsMissing = layout.names.size() == 1 && !layout.body.isEmpty() && !isDoubleSpaced(layout);
  }

  private static boolean isDoubleSpaced(TableLayout layout) {
    List<Row> body = layout.body;
    return body.size() > 2
        && (layout.header == null || body.get(0).line() == layout.header.line() + 2)
        && IntStream.range(0, body.size())
            .allMatch(i -> (body.get(i).width() == 0) == (i % 2 == 1));
  }

  /** Gives rows to {@code sink} until they end or {@code done} says so. */
  void walk(TextReader text, Consumer<Row> sink, BooleanSupplier done, Consumer<String> notes)
      throws IOException {
    try (RowReader reader = new RowReader(text, name, layout.separator, layout.firstLine)) {
      Row row = reader.next();
      while (row != null) {
        if (done.getAsBoolean()) {
          return;
        }
        boolean spansLines = reader.line() > row.line() + 1;
        Row next = reader.next();
        if (spansLines) {
          refuseSwallowedRows(row);
        }
        boolean unfinished = next == null && text.midLine() && row.width() > 0;
        if (unfinished && (text.truncated() || lastLine.isCut(row))) {
          skipped.add(CUT, row.line());
        } else {
          take(row, sink);
        }
        row = next;
      }
    }
    refuseManyWideRows();
    text.report(notes);
    skipped.report(name, notes);
  }

  private void take(Row row, Consumer<Row> sink) {
    if (row.width() == 0) {
      blanks++;
      return;
    }
    String reason = whyNotData(row);
    Row placed = reason == null ? layout.place(row) : null;
    if (placed == null) {
      skipped.add(reason == null ? SHORT : reason, row.line());
      return;
    }
    for (; blankIsMissing && blanks > 0; blanks--) {
      sink.accept(new Row(row.line() - blanks, new String[0]));
    }
    rows++;
    lastLine.remember(row);
    sink.accept(placed);
  }

  private @Nullable String whyNotData(Row row) {
    String first = row.cell(0);
    if (layout.header != null && Arrays.equals(row.cells, layout.header.cells)) {
      return "the header again";
    }
    if (!first.isEmpty() && !Cells.isDigit(first.charAt(0)) && Cells.isWord(first)) {
      boolean outOfPlace = layout.valueColumns.get(0);
      if ((first.startsWith("#") || first.startsWith("//")) && !first.endsWith("!")) {
        if (outOfPlace || row.values() == 0) {
          return "a comment";
        }
      } else if (outOfPlace && SUMMARY.matcher(first).matches()) {
        return "a summary, not a reading";
      } else if (layout.names.size() > 1 && row.values() == 0 && (outOfPlace || row.width() == 1)) {
        return "text, not data";
      }
    }
    return TableLayout.hasValueBeyond(row, width) ? TOO_WIDE : null;
  }

  /** A remark may span lines inside quotes, but a stray quote must not hide rows of data. */
  private void refuseSwallowedRows(Row row) {
    for (String cell : row.cells) {
      if (cell.lines().skip(1).anyMatch(this::startsLikeData)) {
        throw new BadInputException(
            "%s line %d opens a quote that takes in the rows after it. Close it or remove it."
                .formatted(name, row.line()));
      }
    }
  }

  private boolean startsLikeData(String line) {
    String[] cells = line.split(Pattern.quote(layout.separator.format().getDelimiterString()), -1);
    return cells.length >= layout.names.size() && Arrays.stream(cells).anyMatch(Cells::isValue);
  }

  /** The odd wide row is two lines run together at a restart. Many mean the file is misread. */
  private void refuseManyWideRows() {
    long wide = skipped.count(TOO_WIDE);
    if (wide > 0 && (rows < 2 || (wide > 1 && wide * 20 > rows))) {
      throw new BadInputException(
          ("%s line %d has %s (%d). Give each column a name; if the numbers have decimal commas,"
                  + " save the file with semicolons between the columns.")
              .formatted(name, skipped.firstLine(TOO_WIDE), TOO_WIDE, width));
    }
  }
}
