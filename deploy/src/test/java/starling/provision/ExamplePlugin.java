package starling.provision;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import starling.testkit.Needs;

/** Builds the example plug-in's jar quickly, with no Maven. */
final class ExamplePlugin {
  static final Path PROJECT = Needs.CHECKOUT.resolve("deploy/examples/plugin");

  private ExamplePlugin() {}

  /** Puts the jar into the plug-in folder of the network files in {@code home}. */
  static Path buildBeside(Path home) throws IOException {
    Path classes = Files.createTempDirectory(home, "classes");
    List<String> compile =
        new ArrayList<>(
            List.of(
                "-proc:none",
                "--release",
                "17",
                "-d",
                classes.toString(),
                "-cp",
                System.getProperty("java.class.path")));
    try (Stream<Path> sources = Files.list(PROJECT.resolve("src/main/java/example"))) {
      sources.forEach(source -> compile.add(source.toString()));
    }
    run("javac", compile.toArray(String[]::new));
    Path jar = Files.createDirectories(home.resolve("plugins")).resolve("aht20 (1).jar");
    run(
        "jar",
        "-cf",
        jar.toString(),
        "-C",
        classes.toString(),
        ".",
        "-C",
        PROJECT.resolve("src/main/resources").toString(),
        ".");
    Scratch.deleteTree(classes);
    return jar;
  }

  private static void run(String tool, String... arguments) {
    assertEquals(
        0, ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments));
  }
}
