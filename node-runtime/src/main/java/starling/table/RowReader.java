package starling.table;

import java.io.Closeable;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;
import starling.input.BadInputException;
import starling.input.FileLimits;

/** Splits text into rows, holding no more than one row of bounded length. */
final class RowReader implements Closeable {
  /** The parser reads ahead by a buffer, which must not count against the row. */
  private static final int READ_AHEAD_CHARS = 16_384;

  private final String name;
  private final Separator separator;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private long line;
  private int rowChars;

  /** Starts at line {@code firstLine}. Earlier lines are not parsed: their quotes need not pair. */
  RowReader(Reader text, String name, Separator separator, long firstLine) throws IOException {
    this.name = name;
    this.separator = separator;
    line = 1;
    while (line < firstLine) {
      int c = text.read();
      line += c == '\n' || c < 0 ? 1 : 0;
    }
    parser = CSVParser.parse(new Bounded(text), separator.format());
    records = parser.iterator();
  }

  /** The next row, or null at the end. */
  @Nullable Row next() throws IOException {
    long linesBefore = parser.getCurrentLineNumber();
    rowChars = 0;
    try {
      if (!records.hasNext()) {
        return null;
      }
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    Row row = separator.row(line, records.next());
    line += parser.getCurrentLineNumber() - linesBefore;
    return row;
  }

  /** The line on which the next row starts. */
  long line() {
    return line;
  }

  static BadInputException tooLong(String name, long line) {
    return new BadInputException(
        "%s line %d is longer than the limit of %d characters, or opens a quote that never closes"
            .formatted(name, line, FileLimits.LINE_CHARS));
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }

  private final class Bounded extends FilterReader {
    Bounded(Reader text) {
      super(text);
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
      int count = super.read(target, offset, length);
      rowChars += count;
      if (rowChars > FileLimits.LINE_CHARS + READ_AHEAD_CHARS) {
        throw tooLong(name, line);
      }
      return count;
    }
  }
}
