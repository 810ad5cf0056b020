package starling.hardware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Cli;
import starling.probe.EmulatedBench;
import starling.probe.Probe;
import starling.sensor.bus.Board;
import starling.sensor.chip.Sleeper;
import starling.sensor.pi4j.Pi4jBoard;
import starling.sensor.sysfs.Sysfs;

class ProbeCommandTest {
  private static final int NO_SUCH_BUS = 250;
  private static final String RANGERS =
      """
      network.period = "1min"
      model.axes = ["range"]
      [[node]]
      id = 1
      sensor = [
        { driver = "vl53l0x", xshut = 17, address = 0x30, measures = { range = "range" } },
        { driver = "vl53l0x", xshut = 27, address = 0x31, measures = { range = "range" } },
      ]
      [[node]]
      id = 2
      """;

  @TempDir Path folder;

  @Test
  void whatItPrintsIsANodesSensorsReadyToPaste() {
    String lines = Cli.ok("probe", "--emulate", "--bus", 3).out();
    assertTrue(lines.contains("bus = 3"), lines);
    String head =
        """
        network.period = "1s"
        model.axes = ["temperature", "humidity", "eco2", "tvoc", "co2", "range", "rate_z", "voltage", "pressure"]
        [[node]]
        id = 1
        """;
    Path file = Cli.write(folder, "network.toml", head + lines);
    assertTrue(Cli.ok("check", file).out().contains("9 sensors"));
    String report = Cli.ok("probe", file, "--node", 1, "--emulate").out();
    assertEquals(9, report.lines().filter(line -> line.contains(": ok, ")).count(), report);
  }

  @Test
  void rangersThatShareABusAreTestedTogether() {
    Path file = Cli.write(folder, "network.toml", RANGERS);
    String report = Cli.ok("probe", file, "--node", 1, "--emulate", "--seconds", 60).out();
    assertTrue(report.matches("(sensor [12], vl53l0x: ok, range 0\\.\\d+ m\\R){2}"), report);
  }

  @Test
  void aSensorThatIsNotUpInTimeFailsUnlessGivenLonger() {
    Path file = ExamplesTest.file("air-quality");
    String slow = "node.2.sensor.1.warm_up=1min";
    Cli hasty = Cli.run("probe", file, "--node", 2, "--emulate", "--set", slow);
    assertEquals(1, hasty.status(), hasty.err());
    assertTrue(hasty.out().contains("sensor 1, co-power-law: FAILED: not ready in time"));
    assertTrue(hasty.out().contains("sensor 2, sgp30: ok"));
    Cli.ok("probe", file, "--node", 2, "--emulate", "--set", slow, "--seconds", 60);
  }

  @Test
  void anEmptyBusIsAFailureWithWhatToCheck() {
    EmulatedBench bench = new EmulatedBench(List.of());
    StringWriter out = new StringWriter();
    List<String> notes = new ArrayList<>();
    try (Board board = bench.open()) {
      assertFalse(new Probe(board, bench, 1, new PrintWriter(out), notes::add).bus(1));
    }
    assertEquals("", out.toString());
    assertTrue(notes.get(0).contains("SDA and SCL"));
  }

  @Test
  void theKernelsSensorsAreListedAndTheBoardsOwnAreCommentedOut() throws IOException {
    Path chip = Files.createDirectories(folder.resolve("class/hwmon/hwmon3"));
    Cli.write(chip, "name", "lm75\n");
    Cli.write(chip, "temp1_input", "21500\n");
    Path zone = Files.createDirectories(folder.resolve("class/thermal/thermal_zone0"));
    Cli.write(zone, "type", "cpu-thermal\n");
    Cli.write(zone, "temp", "48000\n");
    StringWriter out = new StringWriter();
    try (Board board = Pi4jBoard.linux()) {
      Probe probe = new Probe(board, Sleeper.real(), 1, new PrintWriter(out), note -> {});
      assertTrue(probe.everything(NO_SUCH_BUS, new Sysfs(folder)), out.toString());
    }
    assertTrue(out.toString().contains("ok, temperature 21.5 C"), out.toString());
    assertTrue(out.toString().contains("\n# device = \"cpu-thermal\""), out.toString());
    String head = "network.period = '1s'\nmodel.axes = ['temperature']\n[[node]]\nid = 1\n";
    assertTrue(Cli.ok("check", Cli.write(folder, "a.toml", head + out)).out().contains("1 sensor"));
  }

  @Test
  void mistakesAreRefused() {
    Path file = Cli.write(folder, "network.toml", RANGERS);
    assertTrue(Cli.refused("probe", "--emulate", "--bus", -1).contains("--bus"));
    assertTrue(Cli.refused("probe", "--emulate", "--seconds", "NaN").contains("--seconds"));
    assertTrue(Cli.refused("probe", "--emulate", "--node", 1).contains("network file"));
    assertTrue(Cli.refused("probe", "--emulate", file).contains("--node"));
    assertTrue(Cli.refused("probe", "--emulate", file, "--node", 1, "--bus", 1).contains("--bus"));
    assertTrue(Cli.refused("probe", "--emulate", file, "--node", 2).contains("no sensor"));
    assertTrue(Cli.refused("probe", "--emulate", file, "--node", 9).contains("no node 9"));
  }
}
