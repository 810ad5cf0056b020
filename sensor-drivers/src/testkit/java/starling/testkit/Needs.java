package starling.testkit;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** What a test needs beyond the JDK: skipped with a message when absent, required when CI=true. */
public final class Needs {
  /** The top of the checkout. Tests run in their module's folder. */
  public static final Path CHECKOUT = Path.of("").toAbsolutePath().getParent();

  private Needs() {}

  /** Skips or fails the test unless {@code present}. */
  public static void that(boolean present, String what) {
    if ("true".equals(System.getenv("CI"))) {
      assertTrue(present, "CI needs " + what);
    } else if (!present) {
      System.err.println("Skipped: this test needs " + what);
    }
    assumeTrue(present, "needs " + what);
  }

  /** A file of the reference folder that may lie beside the checkout. */
  public static Path shared(String name) {
    Path file = CHECKOUT.resolveSibling("shared").resolve(name);
    that(Files.exists(file), "../shared/" + name);
    return file;
  }

  /** A program on the PATH. */
  public static Path program(String name) {
    Optional<Path> found =
        Arrays.stream((System.getenv("PATH") + ":/usr/sbin:/sbin").split(File.pathSeparator))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    that(found.isPresent(), name + " on the PATH");
    return found.orElseThrow();
  }

  /** Skips or fails the test unless it runs as root. */
  public static void root() {
    that("root".equals(System.getProperty("user.name")), "root");
  }
}
