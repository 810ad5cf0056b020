package starling.table;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;
import starling.input.BadInputException;
import starling.input.FileLimits;

/** Reads text files, however an editor saved them. */
public final class TextFiles {
  /** Takes the lines of a file. */
  @FunctionalInterface
  public interface LineSink {
    /**
     * Takes a line, and says whether it wants more.
     *
     * @param number from 1
     * @param ended false for a last line with no line ending, which may have been cut short
     */
    boolean line(long number, String text, boolean ended);
  }

  private TextFiles() {}

  /** Reads a file of any length a line at a time. */
  public static void forEachLine(Path file, String name, LineSink sink, Consumer<String> notes) {
    try (TextReader reader = TextReader.open(file, name)) {
      StringBuilder line = new StringBuilder();
      char[] chunk = new char[8192];
      long number = 1;
      for (int count = reader.read(chunk); count >= 0; count = reader.read(chunk)) {
        for (int i = 0; i < count; i++) {
          if (chunk[i] != '\n') {
            line.append(chunk[i]);
          } else if (sink.line(number++, line.toString(), true)) {
            line.setLength(0);
          } else {
            return;
          }
          if (line.length() > FileLimits.LINE_CHARS) {
            throw RowReader.tooLong(name, number);
          }
        }
      }
      if (!line.isEmpty()) {
        sink.line(number, line.toString(), false);
      }
      reader.report(notes);
    } catch (IOException e) {
      throw unreadable(file, name, e);
    }
  }

  /** The whole text, without a byte-order mark and with every line ending as {@code \n}. */
  public static String read(Path file) {
    return read(file, () -> {});
  }

  /** The same, calling {@code ifLegacy} if the file is not Unicode and was read as Windows-1252. */
  public static String read(Path file, Runnable ifLegacy) {
    try (TextReader reader = TextReader.open(file, file.toString())) {
      StringBuilder text = new StringBuilder();
      char[] chunk = new char[8192];
      for (int count = reader.read(chunk); count >= 0; count = reader.read(chunk)) {
        text.append(chunk, 0, count);
        if (text.length() > FileLimits.TEXT_FILE_CHARS) {
          throw new BadInputException(
              "%s is longer than the limit of %d characters. Is it the right file?"
                  .formatted(file, FileLimits.TEXT_FILE_CHARS));
        }
      }
      if (reader.isLegacy()) {
        ifLegacy.run();
      }
      return text.toString();
    } catch (IOException e) {
      throw unreadable(file, file.toString(), e);
    }
  }

  /** Says in plain words why {@code file}, which the user knows as {@code name}, was not read. */
  public static BadInputException unreadable(Path file, String name, IOException cause) {
    if (Files.isDirectory(file)) {
      return new BadInputException(name + " is a folder; name a file in it");
    } else if (cause instanceof NoSuchFileException) {
      return new BadInputException(name + ": no such file");
    } else if (cause instanceof AccessDeniedException) {
      return new BadInputException(name + ": no permission to read it");
    }
    return new BadInputException(name + " cannot be read: " + cause.getMessage());
  }
}
