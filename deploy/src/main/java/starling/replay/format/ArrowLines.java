package starling.replay.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import starling.table.Cells;
import starling.table.SkippedRows;

/**
 * Delimited values behind a serial monitor's time: {@code 12:00:01.123 -> 512,276}. The time is the
 * last column, so that the values keep their numbers. With spaces between the values, such a file
 * is a table as it stands.
 */
final class ArrowLines implements LogFormat {
  /** In order of preference: beside the others, a comma is a decimal mark. */
  private static final List<String> SEPARATORS = List.of("\t", ";", "|", ",");

  private final Pattern separator;
  private final int width;
  private int shortestLine = Integer.MAX_VALUE;

  private ArrowLines(Pattern separator, int width) {
    this.separator = separator;
    this.width = width;
  }

  static Optional<LogFormat> recognise(List<CapturedLine> head) {
    List<CapturedLine> numeric = head.stream().filter(CapturedLine::hasDigits).toList();
    for (String mark : SEPARATORS) {
      Pattern separator = Pattern.compile(Pattern.quote(mark));
      Map<Integer, Integer> rowsOfWidth = new HashMap<>();
      for (CapturedLine line : numeric) {
        List<String> cells = cells(line, separator);
        if (line.arrow() && cells.size() > 1 && cells.stream().anyMatch(Cells::isNumber)) {
          rowsOfWidth.merge(cells.size(), 1, Integer::sum);
        }
      }
      Optional<Map.Entry<Integer, Integer>> commonest =
          rowsOfWidth.entrySet().stream().max(Map.Entry.comparingByValue());
      if (commonest.isPresent() && 3 * commonest.get().getValue() > numeric.size()) {
        return Optional.of(new ArrowLines(separator, commonest.get().getKey()));
      }
    }
    return Optional.empty();
  }

  private static List<String> cells(CapturedLine line, Pattern separator) {
    return Arrays.stream(separator.split(line.text(), -1)).map(String::strip).toList();
  }

  @Override
  public String description() {
    return "a serial monitor's capture, whose columns 1 to %d are the values after the arrow"
        .formatted(width);
  }

  @Override
  public List<String> copy(LogFile file, CsvCopy out, Consumer<String> notes) {
    List<String> names =
        new ArrayList<>(IntStream.rangeClosed(1, width).mapToObj(Integer::toString).toList());
    SkippedRows skipped = new SkippedRows();
    file.forEachLine(
        (number, text, ended) -> {
          CapturedLine line = CapturedLine.of(text);
          List<String> cells = new ArrayList<>(cells(line, separator));
          boolean values = cells.stream().anyMatch(Cells::isValue);
          if (!ended && shortestLine != Integer.MAX_VALUE && text.length() < shortestLine) {
            skipped.add(CUT, number);
          } else if (cells.size() == width && values) {
            shortestLine = Math.min(shortestLine, text.length());
            cells.add(line.time());
            out.row(number, cells);
          } else if (cells.size() == width && shortestLine == Integer.MAX_VALUE) {
            names.clear();
            cells.forEach(cell -> names.add(Cells.composed(cell)));
          } else if (!line.text().isEmpty()) {
            skipped.add("not a row of " + width + " values", number);
          }
          return true;
        },
        notes);
    skipped.report(file.name(), notes);
    names.add(CapturedLine.TIME_COLUMN);
    return List.copyOf(names);
  }
}
