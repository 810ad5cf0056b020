package starling.host;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.problem.ProblemKey;
import starling.problem.ProblemList;

/** What a node reads of its machine, from folders laid out as the kernel's and systemd's are. */
class MachineChecksTest {
  private static final long SECOND = 1_000_000_000L;

  @TempDir Path folder;

  private SystemClock markedAgo(Duration ago, long kernelAgoNanos) throws IOException {
    Path mark = Files.writeString(folder.resolve("synchronized"), "");
    Files.setLastModifiedTime(mark, FileTime.from(Instant.now().minus(ago)));
    return new SystemClock(mark, () -> kernelAgoNanos);
  }

  @Test
  void timesyncdsMarkExpires() throws IOException {
    SystemClock recent = markedAgo(Duration.ofHours(2), SystemClock.NEVER);
    assertTrue(recent.synchronised());
    assertEquals(7200, recent.synchronisedAgoNanos() / 1e9, 60);
    assertFalse(markedAgo(Duration.ofHours(25), SystemClock.NEVER).synchronised());
    assertFalse(markedAgo(Duration.ofHours(-1), SystemClock.NEVER).synchronised());
    assertTrue(markedAgo(Duration.ofHours(25), SECOND).synchronised());
    assertFalse(new SystemClock(folder.resolve("none"), () -> SystemClock.NEVER).synchronised());
  }

  @Test
  void underVoltageThatRecursIsAProblemUntilItStops() throws IOException {
    Files.writeString(Files.createDirectory(folder.resolve("hwmon0")).resolve("name"), "cpu\n");
    Path volt = Files.createDirectory(folder.resolve("hwmon1"));
    Files.writeString(volt.resolve("name"), "rpi_volt\n");
    List<String> changes = new ArrayList<>();
    long[] second = {0};
    ProblemList problems =
        new ProblemList(
            4,
            SECOND,
            (started, key, ago, text) ->
                changes.add(second[0] + " " + started + " " + ProblemKey.of(key).code().word()));
    SupplyCheck supply = new SupplyCheck(folder, 1);
    problems.add(supply);
    for (; second[0] < 2000; second[0] += 20) {
      boolean dip = List.of(0L, 1000L, 1100L, 1200L).contains(second[0]);
      Files.writeString(volt.resolve("in0_lcrit_alarm"), dip ? "1\n" : "0\n");
      supply.poll();
      problems.review(second[0] * SECOND, 0);
    }
    assertEquals(List.of("1200 true under_voltage", "1820 false under_voltage"), changes);
  }
}
