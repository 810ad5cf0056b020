package starling.replay;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Cli;
import starling.testkit.Needs;

/** {@code model.local}, through the commands. */
class LocalAxesTest {
  private static final Path FROST =
      Needs.CHECKOUT.resolve("deploy/src/test/resources/trials/logs/23-frost-in-one-room.csv");

  @TempDir Path folder;

  private static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }

  @Test
  void frostInOneRoomIsThatRoomsValueAndRaisesItsAlert() {
    Cli shared = Cli.ok("replay", FROST, "--value", "t");
    assertTrue(shared.err().contains("node 6 is outvoted for long"), shared.err());
    assertTrue(shared.err().contains("--set model.local=[t]"), shared.err());

    String file =
        "node = [{ id = 6, name = 'Porch' }]\nalert = [{ axis = 't', below = 0, for = '10s' }]";
    Path config = Cli.write(folder, "rooms.toml", file);
    Cli local =
        Cli.ok("replay", FROST, "--value", "t", "--config", config, "--set", "model.local=[t]");
    List<Map<String, String>> rows = local.rows();
    for (int i = rows.size() - 6; i < rows.size(); i++) {
      Map<String, String> row = rows.get(i);
      assertEquals(row.get("node").equals("6") ? -3.8 : 8, number(row, "t"), 0.3, row.toString());
      assertEquals("ok", row.get("t_status"));
    }
    assertTrue(
        local
            .err()
            .matches(
                "(?s).*alert t below 0: fired at 47\\d0, never cleared, on node 6 \\(Porch\\)\\n.*"),
        local.err());
    assertFalse(local.err().contains("problem "), local.err());
  }

  /** At one step a second, with a shared axis beside the local one, and so with rounds. */
  @Test
  void aSensorThatDiesOrFreezesIsFilledInWithinTheFirstHour() {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder log = new StringBuilder("time,node,t,p\n");
    for (int second = 0; second < 2400; second++) {
      for (int node = 1; node <= 4; node++) {
        double t = room(node, second) + 0.05 * random.nextGaussian();
        boolean late = second >= 1800;
        String cell = late && node == 1 ? "" : "" + (late && node == 2 ? room(2, 1800) : t);
        double p = (node == 4 ? 1100 : 1000) + random.nextGaussian();
        log.append(second + "," + node + "," + cell + "," + p + "\n");
      }
    }
    Path file = Cli.write(folder, "rooms.csv", log.toString());
    Cli replay = Cli.ok("replay", file, "--value", "t,p", "--set", "model.local=[t]");
    for (Map<String, String> row : replay.rows().subList(4 * 2200, 4 * 2400)) {
      int node = Integer.parseInt(row.get("node"));
      assertEquals(List.of("filled", "stuck", "ok", "ok").get(node - 1), row.get("t_status"));
      assertEquals(room(node, (int) number(row, "time")), number(row, "t"), 0.2, row.toString());
      assertEquals(1000, number(row, "p"), 1.5, row.toString());
    }
    for (String problem : List.of("sensor_stuck", "sensor_silent", "node 4 is outvoted on p")) {
      assertTrue(replay.err().contains(problem), replay.err());
    }
    assertFalse(replay.err().contains("outvoted on t"), replay.err());
  }

  private static double room(int node, int second) {
    return 5 * node + 3 * Math.sin(second / 600.0);
  }

  @Test
  void aSimulatedPlaceIsScoredAgainstItsOwnTruth() {
    Path file = folder.resolve("network.toml");
    Cli.ok("init", file);
    assertTrue(rmse(file, "model.local=[temperature]") < 0.1);
    assertTrue(rmse(file, "simulation.places.axes=[temperature]") > 0.5);
    String said =
        Cli.refused(
            "check", file, "--set", "model.local=[temperature]", "--set", "estimator.type=dufir");
    assertTrue(said.contains("merges every axis"), said);
  }

  private static double rmse(Path file, String setting) {
    String json = Cli.ok("simulate", file, "--runs", 2, "--json", "--set", setting).out();
    return JsonParser.parseString(json)
        .getAsJsonObject()
        .getAsJsonArray("results")
        .get(0)
        .getAsJsonObject()
        .get("rmse")
        .getAsDouble();
  }
}
