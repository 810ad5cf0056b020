package starling.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import starling.testkit.Sweep;

/** A seeded run of a Jazzer target. -Dfuzz.scale=100 makes it a hundred times longer. */
public final class Fuzzer {
  private static final int SCALE = Integer.getInteger("fuzz.scale", 1);

  private Fuzzer() {}

  /** Fails unless the target survives so many inputs, grown from the seeds in an empty folder. */
  public static void run(Class<?> target, int runs, List<byte[]> seeds, Path folder)
      throws Exception {
    if (SCALE == 1 && !Sweep.includes("fuzzing " + target.getSimpleName() + " beyond its seeds")) {
      for (byte[] seed : seeds) {
        target.getMethod("fuzzerTestOneInput", byte[].class).invoke(null, (Object) seed);
      }
      return;
    }
    Path corpus = Files.createDirectory(folder.resolve("corpus"));
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(corpus.resolve("seed" + i), seeds.get(i));
    }
    Path output = folder.resolve("output");
    Process jazzer =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + target.getName(),
                "--instrumentation_includes=starling.**",
                "--custom_hook_includes=starling.**",
                "-seed=1",
                "-runs=" + runs * SCALE,
                "-max_len=300",
                corpus.toString())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertTrue(jazzer.waitFor(3L * SCALE, TimeUnit.MINUTES), "Jazzer did not finish");
    } finally {
      jazzer.destroyForcibly();
    }
    String printed = Files.readString(output, StandardCharsets.ISO_8859_1);
    assertEquals(0, jazzer.exitValue(), printed);
    assertTrue(printed.contains("Done " + runs * SCALE + " runs"), printed);
  }
}
