package starling.provision;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Cli;

/** An update's verdict on a node, from what {@code starling status} said before and after it. */
class HealthScriptTest {
  private static final String CODES = "{\"period_seconds\":1.0,\"problem_details\":[]}";
  private static final String FINE =
      """
      node 1     of greenhouse, boot 5, up 11 s
      sensor 1   sht4x ok, faults: 2
      sensor 2   scd4x failed
      neighbour  node 2 ok, 100% of frames
      neighbour  node 21 silent for 9 s
      """;
  private static final String OUTVOTED =
      "PROBLEM    sensor 1 of node 1 is outvoted on t; compare it [sensor_outvoted since 2026-12-24T09:00:00Z]\n";
  private static final String LOST = " was fine before the update, and is not now\n";

  @TempDir Path folder;

  private String judge(String json, String before, String after, int settle) throws IOException {
    Files.deleteIfExists(folder.resolve("health.sh"));
    Disk.unpack(folder, "health.sh");
    Cli.write(folder, "before.txt", before);
    Cli.write(folder, "before.json", json);
    Cli.write(folder, "after.txt", after);
    Cli.write(folder, "after.json", CODES);
    String script = ". ./health.sh; ask_node() { :; }; no_worse before after %d; echo $?";
    return Shell.ok(folder, "sh", "-uc", script.formatted(settle));
  }

  private String judge(String after) throws IOException {
    return judge(CODES, FINE, after, 45);
  }

  @Test
  void rollsBackForWhatWasFineAndIsNot() throws IOException {
    assertEquals("no problems\nsensor 1" + LOST + "1\n", judge(FINE.replace("4x ok", "3x failed")));
    assertEquals(
        "no problems\nnode 2" + LOST + "1\n", judge(FINE.replace("ok, 100% of frames", "unheard")));
    assertEquals(OUTVOTED + "sensor 1 of node 1" + LOST + "1\n", judge(FINE + OUTVOTED));
  }

  @Test
  void keepsAnUpdateThatIsNotToBlame() throws IOException {
    assertEquals("no problems\n0\n", judge(FINE));
    assertEquals("no problems\n0\n", judge(FINE.replace("ok, 100% of frames", "refused")));
    assertEquals("no problems\n0\n", judge(FINE.replaceAll("sensor 1.*\n", "")));
    assertEquals(OUTVOTED + "0\n", judge(CODES, FINE + OUTVOTED, FINE + OUTVOTED, 45));
    assertEquals(OUTVOTED + "0\n", judge("{}", FINE, FINE + OUTVOTED, 45));
    assertEquals(OUTVOTED + "0\n", judge("", "", FINE + OUTVOTED, 45));
    assertEquals(OUTVOTED + "0\n", judge(CODES, FINE, FINE + OUTVOTED, 0));
  }
}
