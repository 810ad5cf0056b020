package starling.telemetry;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Cli;
import starling.sensor.emulation.World;
import starling.testkit.Needs;
import starling.testkit.Ports;

/** Three processes, each with one emulated ranger, locate the emulated robot over UDP. */
@Tag("live")
class RangingIT {
  @TempDir Path folder;

  @Test
  void nodesLocateTheRobotAndThePageShowsTheirRanges(@TempDir Path browser) throws Exception {
    String text = Files.readString(Needs.CHECKOUT.resolve("deploy/examples/ranging.toml"));
    for (int port = 7441; port <= 7444; port++) {
      text = text.replace(":" + port, ":" + Ports.reserve());
    }
    // Wide cones let any three see the robot all the time.
    Path file =
        Cli.write(folder, "ranging.toml", text.replace("long_range", "cone = 90, long_range"));
    String[] flags = {"--emulate", "--set", "status.port=0"};
    try (Live one = new Live(file, 1, flags);
        Live two = new Live(file, 2, flags);
        Live three = new Live(file, 3, flags)) {
      World world = World.plausible(utcNanos -> utcNanos);
      for (Live node : List.of(one, two, three)) {
        node.await("20 steps that are ok", () -> ok(node).size() >= 20);
        for (Map<String, String> row : ok(node)) {
          long utcNanos = ChronoUnit.NANOS.between(Instant.EPOCH, Instant.parse(row.get("time")));
          for (String axis : List.of("x", "y")) {
            assertEquals(
                world.value(axis, utcNanos),
                Double.parseDouble(row.get(axis)),
                0.08,
                row.toString());
          }
        }
      }
      Needs.program("chromium");
      try (Tab tab = new Tab(browser)) {
        tab.open(one.page(), 1280, "light");
        tab.await(
            "document.querySelectorAll('#map circle').length == 3 && !!document.querySelector('#map ellipse')");
        tab.screenshot(Path.of("target", "status-ranging.png"));
        assertEquals(List.of(), tab.complaints);
      }
    }
  }

  private static List<Map<String, String>> ok(Live node) throws Exception {
    return node.rows().stream().filter(row -> row.get("status").equals("ok")).toList();
  }
}
