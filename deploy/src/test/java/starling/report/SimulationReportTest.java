package starling.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;
import starling.cli.Cli;
import starling.simulation.Outcome;
import starling.simulation.Simulated;
import starling.testkit.Needs;

class SimulationReportTest {
  private static final String HOSTILE = "<script>";

  @TempDir Path folder;

  private Cli simulate(String report, Object... arguments) {
    List<Object> words =
        new ArrayList<>(List.of("simulate", "--runs", 1, "--report", folder.resolve(report)));
    words.addAll(List.of("--set", "simulation.steps=120"));
    words.addAll(List.of(arguments));
    return Cli.ok(words.toArray());
  }

  /** Two cases; errors of 1, 3 and 7 at the ends and the middle of a chain; and a bias. */
  private static Outcome madeUp() {
    double[] curve = {4, 2, 1, 1};
    double[] none = {Double.NaN, Double.NaN, Double.NaN, Double.NaN};
    List<Outcome.Trace> traces =
        List.of(
            new Outcome.Trace(HOSTILE, curve, curve),
            new Outcome.Trace("bias", new double[] {0, 1, 2, 2}, new double[] {2, 2, 2, 2}));
    return new Outcome(
        HOSTILE,
        HOSTILE,
        List.of(HOSTILE),
        3_600_000_000_000L,
        4,
        1,
        1,
        1,
        List.of(HOSTILE),
        List.of(site(1, 2), site(2, 1, 3), site(3, 2)),
        List.of(
            new Outcome.Result(
                HOSTILE,
                HOSTILE,
                new double[] {1},
                1,
                1,
                1,
                1,
                1,
                0,
                Double.NaN,
                curve,
                curve,
                new double[] {1, 3, 7},
                traces),
            new Outcome.Result(
                "silent",
                "deaf",
                new double[] {Double.NaN},
                Double.NaN,
                Double.NaN,
                0,
                0,
                0,
                Double.NaN,
                Double.NaN,
                none,
                none,
                none,
                List.of(new Outcome.Trace(HOSTILE, none, curve)))));
  }

  private static Outcome.Site site(int id, Integer... neighbours) {
    return new Outcome.Site(id, new double[0], List.of(neighbours), List.of());
  }

  @Test
  void sensorsSeeOnlyWithinTheirReachAndCone() throws IOException {
    Path walls = Needs.CHECKOUT.resolve("deploy/src/test/resources/trials/networks/fixed-tof.toml");
    Object[] quick = {
      walls, "--runs", 1, "--set", "simulation.steps=60", "--report", folder.resolve("a.html")
    };
    assertEquals(0, Simulated.run(quick).get("has_estimate"));
    assertTrue(read("a.html").contains("Where the target can be located"));
    for (String place : List.of("[-0.5,-0.5] 1", "[-0.5,0] 0", "[-1,-1] 0")) {
      String truth =
          "simulation.truth={type='kinematic',position=%s}".formatted(place.split(" ", -1)[0]);
      Object[] still = Stream.concat(Stream.of(quick), Stream.of("--set", truth)).toArray();
      assertEquals(place.endsWith("1"), Simulated.run(still).get("has_estimate") > 0, place);
    }
  }

  private String read(String name) throws IOException {
    return Files.readString(folder.resolve(name));
  }

  @Test
  void pagesShowTheOutcomeOnADesktopAndAPhone() throws Exception {
    Cli circle = simulate("circle.html", "circle-xy");
    Cli.ok("init", folder.resolve("network.toml"));
    simulate("plain.html", folder.resolve("network.toml"));
    List<Browser.View> views =
        Browser.open(
            folder, read("circle.html"), read("plain.html"), new SimulationReport(madeUp()).html());
    views.forEach(view -> assertEquals(List.of(), view.faults()));
    for (int width = 0; width < 2; width++) {
      Browser.View view = views.get(width);
      assertShows(view, "Links\n144", "true track", "RMS error (m)", "time (s)", "bit/s");
      assertShows(view, "links (neighbours heard)", "disagreement (m)");
      assertEquals(6, view.charts());
      circle.out().lines().skip(2).forEach(row -> assertShows(view, row.replaceAll("  +", "\t")));
      assertShows(views.get(2 + width), "drawn in a ring", "RMS error (unit of temperature)");
      assertShows(views.get(4 + width), "Simulation of <script>", "Case <script>", "time (min)");
      assertShows(views.get(4 + width), "truth\nbias (in the model's units)", "never had a number");
    }
  }

  private static void assertShows(Browser.View view, String... texts) {
    for (String text : texts) {
      assertTrue(view.text().contains(text), text + " is not in\n" + view.text());
    }
  }

  @Test
  void nodesWithTheSameNumberOfLinksShareAnRmsError() {
    Matcher line =
        Pattern.compile("number of links.*?class=\"line s0\" d=\"M\\d+ (\\d+)h0L\\d+ (\\d+)\"")
            .matcher(new SimulationReport(madeUp()).html());
    assertTrue(line.find());
    double oneLink = Chart.GRID - Integer.parseInt(line.group(1));
    double twoLinks = Chart.GRID - Integer.parseInt(line.group(2));
    assertEquals(5.0 / 3, oneLink / twoLinks, 0.002);
  }

  @Test
  void theImageIsWellFormedWhateverTheNames() throws Exception {
    simulate("plot.svg", "circle-xy", "--estimator", "dkf");
    Files.writeString(folder.resolve("names.svg"), new SimulationReport(madeUp()).svg());
    for (String name : List.of("plot.svg", "names.svg")) {
      Document image =
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(folder.resolve(name).toFile());
      assertEquals("svg", image.getDocumentElement().getTagName());
      assertEquals(0, image.getElementsByTagName("script").getLength());
      assertTrue(image.getDocumentElement().getTextContent().contains("RMS error"));
    }
  }
}
