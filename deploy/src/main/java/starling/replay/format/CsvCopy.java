package starling.replay.format;

import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import starling.input.BadInputException;
import starling.input.FileLimits;
import starling.input.Quoting;
import starling.table.Cells;

/** Writes rows as CSV, each on the line that it had in the original file. */
final class CsvCopy implements Closeable {
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

  private final String name;
  private final Writer out;
  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> columns = new HashMap<>();
  private long nextLine = 1;
  private long chars;

  CsvCopy(Path path, String name) throws IOException {
    this.name = name;
    // Unlike Files.newBufferedWriter, this replaces half a surrogate pair instead of failing.
    out =
        new BufferedWriter(
            new OutputStreamWriter(Files.newOutputStream(path), StandardCharsets.UTF_8));
  }

  /** Writes a row of cells. Lines come in order. */
  void row(long line, List<String> cells) {
    StringBuilder text = new StringBuilder();
    for (String cell : cells) {
      if (!cell.isEmpty()) {
        text.append('"')
            .append(CONTROL.matcher(cell).replaceAll(" ").replace("\"", "\"\""))
            .append('"');
      }
      text.append(',');
    }
    text.setLength(Math.max(0, text.length() - 1));
    if (text.length() > FileLimits.LINE_CHARS) {
      throw new BadInputException(
          "%s line %d is longer than the limit of %d characters"
              .formatted(name, line, FileLimits.LINE_CHARS));
    }
    chars += text.length() + Math.max(0, line - nextLine) + 1;
    if (chars > FileLimits.SPOOL_BYTES) {
      throw new BadInputException(
          "%s holds more than the limit of %d GiB for a log that is not CSV. Split it."
              .formatted(name, FileLimits.SPOOL_BYTES >> 30));
    }
    try {
      for (; nextLine < line; nextLine++) {
        out.write('\n');
      }
      out.append(text).write('\n');
      nextLine++;
    } catch (IOException e) {
      throw LogFile.cannotCopy(name, e);
    }
  }

  /** Writes a row of named fields. A new name adds a column. */
  void fields(long line, Map<String, String> fields) {
    List<String> cells = new ArrayList<>(Collections.nCopies(names.size(), ""));
    for (Map.Entry<String, String> field : fields.entrySet()) {
      String title = Cells.composed(field.getKey());
      Integer column = columns.get(title);
      if (column == null) {
        column = inOtherCase(title, fields.keySet());
        columns.put(title, column);
        if (column == names.size()) {
          names.add(title);
          cells.add("");
        }
        requireWithinLimits(title, line);
      }
      cells.set(column, field.getValue());
    }
    row(line, cells);
  }

  /** The column of Temp serves for temp, or else a new one does. T and t are different things. */
  private int inOtherCase(String title, Set<String> row) {
    int column = 0;
    for (; column < names.size(); column++) {
      String known = names.get(column);
      if (title.length() > 1 && known.equalsIgnoreCase(title) && !row.contains(known)) {
        break;
      }
    }
    return column;
  }

  private void requireWithinLimits(String title, long line) {
    if (columns.size() > FileLimits.COLUMNS) {
      throw new BadInputException(
          "%s line %d: %s is past the limit of %d columns"
              .formatted(name, line, Quoting.quote(title), FileLimits.COLUMNS));
    } else if (title.length() > FileLimits.LABEL_CHARS) {
      throw new BadInputException(
          "%s line %d: the name %s is longer than the limit of %d characters"
              .formatted(name, line, Quoting.quote(title), FileLimits.LABEL_CHARS));
    }
  }

  /** The names that {@link #fields} has met, in the order of the columns. */
  List<String> fieldNames() {
    return List.copyOf(names);
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
