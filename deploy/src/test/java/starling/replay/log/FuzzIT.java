package starling.replay.log;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A short seeded run of the Jazzer targets. -Dfuzz.scale=100 makes it a hundred times longer. */
class FuzzIT {
  private static final int SCALE = Integer.getInteger("fuzz.scale", 1);

  @TempDir Path folder;

  @Test
  void timesDurationsAndWholeLogs() throws Exception {
    fuzz(
        1500,
        "2024-02-29T23:59:59.125",
        "2024-02-29 10:00:00+05:30",
        "10/03/2004 18.00.00",
        "Feb 5, 2024 1:00 PM",
        "Mon Feb  5 10:00:00 UTC 2024",
        "20240205T100059Z",
        "59:59.5",
        "1.5 min",
        "250ms",
        "time,node,v\n0,a,1.5\n0.1,b,NA\n2,a,3\n1,b,1e3\n",
        "Title\nDate;Time;v;;\n13/03/2004;23.00.00;2,5;;\n14/03/2004;00.00.00;1.002;;\n",
        "micros\tv\n4294967000\t\"1\"\n704\t2 C\n1704\t3",
        "t v\n23:59:59 1\n00:00:00 2\n");
  }

  private void fuzz(int runs, String... seeds) throws IOException, InterruptedException {
    Path corpus = Files.createDirectory(folder.resolve("corpus"));
    for (int i = 0; i < seeds.length; i++) {
      Files.writeString(corpus.resolve("seed" + i), seeds[i]);
    }
    Path output = folder.resolve("output");
    Process jazzer =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + FuzzTargets.class.getName(),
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
