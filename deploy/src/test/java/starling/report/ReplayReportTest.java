package starling.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import starling.cli.Cli;
import starling.cli.Main;
import starling.replay.log.LogOptions;
import starling.replay.log.ReadingLog;
import starling.testkit.Sweep;

class ReplayReportTest {
  private static final String HOSTILE_NODE = "<img src=x onerror=alert(1)>";

  @TempDir Path folder;

  private String report(String log, String... flags) throws IOException {
    Path page = folder.resolve("report.html");
    List<String> words = new ArrayList<>(List.of("replay", "--report", page.toString()));
    words.add(Cli.write(folder, "log.csv", log).toString());
    words.addAll(List.of(flags));
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    assertEquals(0, Main.run(nowhere, nowhere, words.toArray(String[]::new)));
    return Files.readString(page);
  }

  /** Node b has three spikes, the third node is silent for 200 steps, and all are for 50. */
  private static String threeNodes() {
    Random random = new Random(1);
    StringBuilder log = new StringBuilder("time,node,<script>,p (hPa)\n");
    for (int step = 0; step < 1000; step++) {
      for (String node : List.of("a", "b", HOSTILE_NODE)) {
        boolean spike = node.equals("b") && step > 0 && step < 400 && step % 100 == 0;
        double value = spike ? 85 : 20 + Math.sin(step / 50.0) + 0.1 * random.nextDouble();
        boolean silent = step >= 600 && step < (node.length() > 1 ? 800 : 650);
        if (!silent) {
          log.append((1_700_000_000 + 60 * step) + "," + node + "," + value + ",1013\n");
        }
      }
    }
    return log.toString();
  }

  @Test
  void pagesShowWhatHappenedOnADesktopAndAPhone() throws Exception {
    List<Browser.View> views =
        Browser.open(
            folder,
            report(threeNodes(), "--value", "<script>,p"),
            report("time,v\n0,5\n"),
            report(
                "time,v\n0,5000000.01\n0.001,NaN\n0.002,1e308\n0.003,5000000.02\n0.004,5000000\n"));
    views.forEach(view -> assertEquals(List.of(), view.faults()));
    for (Browser.View view : views.subList(0, 2)) {
      assertEquals(10, view.charts());
      assertTrue(view.marks() >= 30, "marks: " + view.marks());
      for (String text :
          List.of(
              "<script> (unit not stated",
              "p (hPa)",
              "time (UTC), from 14 Nov 2023 22:13:20",
              "gap",
              "\nb\t95.0 %\t3\t50\t",
              "\n" + HOSTILE_NODE + "\t80.0 %\t0\t200\t")) {
        assertTrue(view.text().contains(text), text + " is not in\n" + view.text());
      }
    }
    assertNotEquals(views.get(0).background(), views.get(1).background());
  }

  @Test
  void theBrowserCheckSeesAPageThatIsNotSelfContained() throws Exception {
    String page = "<img src=absent.png><script>nonesuch()</script><p style=width:2000px>wide";
    String faults = Browser.open(folder, page).get(0).faults().toString();
    for (String fault : List.of("scrolls sideways", "IMG", "SCRIPT", "nonesuch is not defined")) {
      assertTrue(faults.contains(fault), faults);
    }
  }

  @Test
  void aMillionRowsGiveASmallPageThatStillShowsOneSpike() throws IOException {
    StringBuilder log = new StringBuilder("v\n");
    int rows = Sweep.size(60_000, 1_000_000, "rows of a report");
    for (int row = 0; row < rows; row++) {
      log.append(row == rows / 4 * 3 ? 900 : 20 + row % 3).append('\n');
    }
    String page = report(log.toString(), "--period", "1s", "--set", "estimator.horizon=30");
    assertTrue(page.length() < 100_000, page.length() + " characters");
    Matcher spike = Pattern.compile("class=\"dots bad\" d=\"M(\\d+) 0V0\"").matcher(page);
    assertTrue(spike.find());
    assertEquals(0.75 * Chart.GRID, Integer.parseInt(spike.group(1)), 0.002 * Chart.GRID);
  }

  @Test
  void extraColumnsGetALineForEachNodeThatHasThem() {
    Path file = Cli.write(folder, "log.csv", "time,node,v\n0,a,1\n0,b,1\n1,a,1\n");
    LogOptions options = CommandLine.populateCommand(new LogOptions(), file.toString());
    Page page = new Page("");
    try (ReadingLog log = options.open(0, List.of(), note -> {})) {
      ExtrasSection extras = new ExtrasSection(log, List.of("bias", "input"));
      extras.add(0, 1, new double[] {0, Double.NaN});
      extras.add(1, 1, new double[] {10, Double.NaN});
      extras.write(page);
    }
    String html = page.html();
    // The axis leaves a twentieth of the range free at each end.
    assertTrue(html.contains("class=\"line s0\" d=\"M0 3818h0L4000 182\""), html);
    assertTrue(html.contains("node b") && !html.contains("node a"));
    assertTrue(html.contains("input never had a number"));
  }

  @Test
  void headingsEitherSideOfNorthAverageToNorth() {
    ColumnMeans means = new ColumnMeans(1, true);
    means.add(0, 358);
    means.add(0, 4);
    assertEquals(1, means.values[0], 1e-9);
  }

  @Test
  void aReportNeverOverwritesTheLogAndABadPlaceIsRefusedFirst() throws IOException {
    Path log = Cli.write(folder, "log.csv", "time,v\n0,1\n1,2\n");
    assertTrue(Cli.refused("replay", log, "--report", log).contains("would overwrite"));
    assertEquals("time,v\n0,1\n1,2\n", Files.readString(log));
    Cli result = Cli.run("replay", log, "--report", folder.resolve("absent/r.html"));
    assertEquals(2, result.status());
    assertFalse(result.out().contains("time"));
  }
}
