package starling.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What `tune` prints must be taken by the other commands, and must do some good there. */
class TuneCommandTest {
  private static final int STEPS = 400;

  @TempDir Path folder;
  private Path log;

  private static double truth(int step) {
    return 20 + 3 * Math.sin(step / 60.0);
  }

  @BeforeEach
  void writeLog() {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("time,node,T,Air \"p\" #1,truth\n");
    for (int step = 0; step < STEPS; step++) {
      for (int node = 0; node < 2; node++) {
        double t = truth(step) + node * 2 + (node == 0 ? 0.05 : 1) * random.nextGaussian();
        double p = 5000 * truth(step) + 10 * random.nextGaussian();
        text.append(step * 2 + ",n" + node + "," + t + "," + p + "," + truth(step) + "\n");
      }
    }
    log = Cli.write(folder, "log.csv", text.toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"--value T", "--value T,4 --order 2", "--value T,4 --order 0 --angles T"})
  void theLinesPassCheckOnceEachSensorHasItsChip(String flags) {
    String lines =
        Cli.ok((Object[]) ("tune\n" + log + "\n" + flags.replace(' ', '\n')).split("\n")).out();
    String pasted =
        lines
            .replaceAll("(T) = \"T\"", "$1 = \"temperature\"")
            .replace("= \"Air \\\"p\\\" #1\" }", "= \"humidity\" }")
            .replace("[[node.sensor]]", "[[node.sensor]]\ndriver = \"sht4x\"");
    Cli check = Cli.ok("check", Cli.write(folder, "network.toml", pasted));
    assertEquals("", check.err());
    assertTrue(check.out().contains("2 nodes, 2 sensors, a step every 2s"), check.out());
  }

  @Test
  void replayWithTheLinesIsFarCloserToTheTruth() {
    String lines = Cli.ok("tune", log, "--value", "T", "--truth", "truth").out();
    Path tuned = Cli.write(folder, "tuned.toml", lines);
    double before = error(Cli.ok("replay", log, "--value", "T"));
    double after = error(Cli.ok("replay", log, "--config", tuned));
    assertTrue(after < 0.05 && before > 0.5, before + " became " + after);
  }

  private static double error(Cli replay) {
    double[] values = replay.column("T");
    double squares = 0;
    for (int row = 40; row < values.length; row++) {
      squares += Math.pow(values[row] - truth(row / 2), 2);
    }
    return Math.sqrt(squares / (values.length - 40));
  }

  @Test
  void mistakesNameTheFlag() {
    assertTrue(Cli.refused("tune", log, "--truth", "truth").contains("one column for each"));
    assertTrue(Cli.refused("tune", log, "--value", "T", "--order", "3").contains("--order 3"));
    assertTrue(Cli.refused("tune", log, "--value", "T", "--angles", "x").contains("--angles"));
  }
}
