package starling.replay.format;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import starling.input.BadInputException;
import starling.input.FileLimits;
import starling.table.TextFiles;

/** A file that can be read many times. Standard input and pipes are copied to a temporary one. */
public final class LogFile implements AutoCloseable {
  private final Path path;
  private final String name;
  private final List<Path> temporaryFiles = new ArrayList<>();

  private LogFile(Path path, String name) {
    this.path = path;
    this.name = name;
  }

  /** The file that a command line names; {@code -} is standard input. */
  public static LogFile of(String argument) {
    if (argument.equals("-")) {
      return spool(System.in, "standard input");
    }
    Path path;
    try {
      path = Path.of(argument);
    } catch (InvalidPathException e) {
      throw new BadInputException(argument + " is not a file name here: " + e.getReason());
    }
    if (Files.isRegularFile(path) || Files.isDirectory(path)) {
      return new LogFile(path, argument);
    }
    try (InputStream in = Files.newInputStream(path)) {
      return spool(in, argument);
    } catch (IOException e) {
      throw TextFiles.unreadable(path, argument, e);
    }
  }

  private static LogFile spool(InputStream in, String name) {
    LogFile file = new LogFile(createTemporary(name), name);
    file.temporaryFiles.add(file.path);
    try (OutputStream out = Files.newOutputStream(file.path)) {
      copy(in, out, name);
    } catch (IOException e) {
      throw cannotCopy(name, e);
    }
    return file;
  }

  private static Path createTemporary(String name) {
    try {
      Path file = Files.createTempFile("starling-log", null);
      file.toFile().deleteOnExit();
      return file;
    } catch (IOException e) {
      throw cannotCopy(name, e);
    }
  }

  static UncheckedIOException cannotCopy(String name, IOException cause) {
    return new UncheckedIOException(
        "cannot copy " + name + " to a temporary file: " + cause.getMessage(), cause);
  }

  private static void copy(InputStream in, OutputStream out, String name) throws IOException {
    byte[] chunk = new byte[1 << 16];
    long total = 0;
    long lineStart = 0;
    for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
      out.write(chunk, 0, count);
      for (int i = 0; i < count; i++) {
        lineStart = chunk[i] == '\n' || chunk[i] == '\r' ? total + i : lineStart;
      }
      total += count;
      if (total > FileLimits.SPOOL_BYTES) {
        throw new BadInputException(
            "%s is longer than the limit of %d GiB for a pipe. Save it to a file."
                .formatted(name, FileLimits.SPOOL_BYTES >> 30));
      } else if (total - lineStart > 64L * FileLimits.LINE_CHARS) {
        throw new BadInputException(
            "%s has a line longer than the limit of %d characters"
                .formatted(name, FileLimits.LINE_CHARS));
      }
    }
  }

  /** What messages call the file. */
  public String name() {
    return name;
  }

  Path path() {
    return path;
  }

  void forEachLine(TextFiles.LineSink sink, Consumer<String> notes) {
    TextFiles.forEachLine(path, name, sink, notes);
  }

  /** A new empty file that lasts until this one is closed. */
  Path temporaryFile() {
    Path file = createTemporary(name);
    temporaryFiles.add(file);
    return file;
  }

  @Override
  public void close() {
    try {
      for (Path file : temporaryFiles) {
        Files.deleteIfExists(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
