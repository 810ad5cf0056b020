package starling.doctor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * The files and programs of a machine. What is absent or fails gives an empty answer.
 *
 * @param root the machine's /, which in a test is a folder laid out like it
 */
public record SystemView(Path root) {
  private static final int MAX_BYTES = 1 << 16;
  private static final int PATIENCE_SECONDS = 10;

  /** A file, by its absolute name on the machine. */
  public Path path(String name) {
    return root.resolve(name.substring(1));
  }

  /** A file's bytes, one to a character. */
  String read(String name) {
    try (InputStream in = Files.newInputStream(path(name))) {
      return new String(in.readNBytes(MAX_BYTES), ISO_8859_1);
    } catch (IOException e) {
      return "";
    }
  }

  /** The names in a folder, in order. */
  List<String> list(String folder) {
    try (Stream<Path> files = Files.list(path(folder))) {
      return files.map(file -> String.valueOf(file.getFileName())).sorted().toList();
    } catch (IOException e) {
      return List.of();
    }
  }

  /** What a system program prints, which must be little. A user's PATH may lack /usr/sbin. */
  public String run(String program, String... arguments) {
    Path found =
        Stream.of("/usr/bin/", "/usr/sbin/", "/bin/", "/sbin/")
            .map(folder -> path(folder + program))
            .filter(Files::isExecutable)
            .findFirst()
            .orElse(null);
    if (found == null) {
      return "";
    }
    List<String> command = new ArrayList<>(List.of(found.toString()));
    command.addAll(List.of(arguments));
    try {
      Process process =
          new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
      try {
        boolean ended = process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS);
        return ended
            ? new String(process.getInputStream().readNBytes(MAX_BYTES), ISO_8859_1).strip()
            : "";
      } finally {
        process.destroyForcibly();
      }
    } catch (IOException e) {
      return "";
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return "";
    }
  }
}
