package starling.replay.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import starling.input.BadInputException;
import starling.input.FileLimits;
import starling.table.Table;
import starling.table.TextFiles;

/**
 * A log as a table, whatever its format. The format is found from the content, not the file's name.
 *
 * @param mixedLines whether each line named its own fields, so that a row with none of the wanted
 *     ones is about something else, and is no missing reading
 */
public record LogTable(Table table, boolean mixedLines) {
  private static final byte[] ZIP = {'P', 'K', 3, 4};

  /**
   * Opens a log.
   *
   * @param values the columns of readings that the caller will ask for
   * @param wanted those and any other columns that it will ask for
   * @param sheet the sheet to read, if it is a workbook
   */
  public static LogTable open(
      LogFile file,
      List<String> values,
      List<String> wanted,
      @Nullable String sheet,
      Consumer<String> notes) {
    boolean workbook = isZip(file);
    if (sheet != null && !workbook) {
      throw new BadInputException(
          "--sheet is for an .xlsx workbook, and " + file.name() + " is not one");
    }
    Optional<LogFormat> found =
        workbook ? Optional.of(new Workbook(sheet, wanted)) : textFormat(file, values);
    if (found.isEmpty()) {
      return new LogTable(Table.open(file.path(), file.name(), wanted, notes), false);
    }
    LogFormat format = found.get();
    List<String> header;
    Path copy = file.temporaryFile();
    try (CsvCopy out = new CsvCopy(copy, file.name())) {
      header = format.copy(file, out, notes);
    } catch (IOException e) {
      throw LogFile.cannotCopy(file.name(), e);
    }
    return new LogTable(
        Table.openCopy(copy, file.name(), format.description(), header, wanted, notes),
        format.namesItsFields());
  }

  private static boolean isZip(LogFile file) {
    try (InputStream in = Files.newInputStream(file.path())) {
      return Arrays.equals(in.readNBytes(ZIP.length), ZIP);
    } catch (IOException e) {
      throw TextFiles.unreadable(file.path(), file.name(), e);
    }
  }

  private static Optional<LogFormat> textFormat(LogFile file, List<String> values) {
    List<CapturedLine> head = new ArrayList<>();
    long[] chars = {0};
    file.forEachLine(
        (number, text, ended) -> {
          head.add(CapturedLine.of(text));
          chars[0] += text.length();
          return number < FileLimits.HEAD_LINES && chars[0] < FileLimits.LINE_CHARS;
        },
        note -> {});
    if (JsonLines.recognises(head)) {
      return Optional.of(new JsonLines());
    }
    return LabelledLines.recognise(head)
        .filter(format -> !isTableOf(file, values))
        .or(() -> ArrowLines.recognise(head));
  }

  /** Labels may be columns of their own, as in {@code temp: 23.1} with {@code --value 2}. */
  private static boolean isTableOf(LogFile file, List<String> values) {
    try {
      Table table = Table.open(file.path(), file.name(), values, note -> {});
      return !values.isEmpty()
          && values.stream().allMatch(value -> table.holdsNumbers(table.column(value)));
    } catch (BadInputException notATable) {
      return false;
    }
  }
}
