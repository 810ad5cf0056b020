package starling.telemetry.recorder;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipFile;

/**
 * Which code wrote a recording. The checksum is taken from the classes themselves, so any change to
 * the arithmetic changes it, and nobody has to remember to raise a number.
 *
 * @param release such as "0.1.0"; empty if the classes are not packaged
 * @param checksum of Starling's classes; 0 if unknown
 */
record Build(String release, long checksum) {
  /** Whatever wrote version 1, which names no build. It is older than any that does. */
  static final Build OF_VERSION_1 = new Build("0", 0);

  /** The code that is running. */
  static final Build CURRENT =
      new Build(
          Objects.requireNonNullElse(Build.class.getPackage().getImplementationVersion(), ""),
          checksumOfClasses());

  /** Whether it certainly computes as the running code does. */
  boolean isCurrent() {
    return checksum != 0 && checksum == CURRENT.checksum;
  }

  /** How the running filter stands to this build's, in words. */
  String currentFilterIs() {
    int order =
        release.isEmpty() || CURRENT.release.isEmpty() ? 0 : compare(CURRENT.release, release);
    if (order > 0 || equals(OF_VERSION_1)) {
      return "a newer filter";
    }
    return order < 0 ? "an older filter" : "another build of the filter";
  }

  static int compare(String release, String other) {
    return Arrays.compare(numbers(release), numbers(other));
  }

  private static int[] numbers(String release) {
    return Arrays.stream(release.split("\\D+", -1))
        .filter(part -> !part.isEmpty() && part.length() < 10)
        .mapToInt(Integer::parseInt)
        .toArray();
  }

  private static long checksumOfClasses() {
    CodeSource source = Build.class.getProtectionDomain().getCodeSource();
    try {
      return source == null ? 0 : checksumOf(Path.of(source.getLocation().toURI()));
    } catch (IOException | URISyntaxException | RuntimeException unreadable) {
      return 0;
    }
  }

  /** The sum of the classes' CRCs, in a jar or a folder. A jar lists them, so none is read. */
  static long checksumOf(Path classes) throws IOException {
    if (!Files.isDirectory(classes)) {
      try (ZipFile jar = new ZipFile(classes.toFile())) {
        return jar.stream()
            .filter(entry -> entry.getName().startsWith("starling/"))
            .mapToLong(entry -> entry.getName().endsWith(".class") ? entry.getCrc() : 0)
            .sum();
      }
    }
    long sum = 0;
    try (Stream<Path> files = Files.walk(classes.resolve("starling"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
        CRC32 crc = new CRC32();
        crc.update(Files.readAllBytes(file));
        sum += crc.getValue();
      }
    }
    return sum;
  }
}
