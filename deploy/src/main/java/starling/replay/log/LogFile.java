package starling.replay.log;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import starling.table.BadInputException;
import starling.table.FileLimits;
import starling.table.TextFiles;

/** A file that can be read many times. Standard input and pipes are copied to a temporary one. */
record LogFile(Path path, String name, boolean temporary) implements AutoCloseable {
  static LogFile of(String argument) {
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
      return new LogFile(path, argument, false);
    }
    try (InputStream in = Files.newInputStream(path)) {
      return spool(in, argument);
    } catch (IOException e) {
      throw TextFiles.unreadable(path, argument, e);
    }
  }

  private static LogFile spool(InputStream in, String name) {
    try {
      Path copy = Files.createTempFile("starling-log", null);
      copy.toFile().deleteOnExit();
      try (OutputStream out = Files.newOutputStream(copy)) {
        copy(in, out, name);
      }
      return new LogFile(copy, name, true);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot copy " + name + " to a temporary file: " + e.getMessage(), e);
    }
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

  @Override
  public void close() {
    try {
      if (temporary) {
        Files.deleteIfExists(path);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
