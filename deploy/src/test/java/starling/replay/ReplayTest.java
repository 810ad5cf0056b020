package starling.replay;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import starling.cli.Cli;
import starling.fusion.EstimatorType;
import starling.fusion.registry.Estimators;

class ReplayTest {
  @TempDir Path folder;

  static Stream<String> estimators() {
    return Estimators.all().stream().map(EstimatorType::name);
  }

  private Cli replay(String log, Object... more) {
    Stream<Object> command = Stream.of("replay", Cli.write(folder, "log.csv", log), "--value", "v");
    return Cli.ok(Stream.concat(command, Stream.of(more)).toArray());
  }

  @Test
  void aStepWithNoRowStillGetsOne() {
    Cli replay = replay("time,v\n0,0\n1,1\n2,2\n12,12\n");
    assertTrue(
        replay
            .out()
            .startsWith(
                "time,node,v,v_rate,v_sd,status,sources,v_status,v_sources\n0,1,,,,starting,1,starting,1\n"));
    List<Map<String, String>> rows = replay.rows();
    assertEquals(13, rows.size());
    assertEquals(
        List.of("coasting", "0"), List.of(rows.get(5).get("status"), rows.get(5).get("sources")));
    assertEquals(12, replay.column("v")[12], 1e-9);
    assertEquals(1, replay.column("v_rate")[12], 1e-9);
  }

  @Test
  void rowsOutOfOrderGiveWhatTheyWouldInOrder() {
    assertEquals(
        replay("time,v\n1,1\n2,2\n3,3\n4,4\n").out(), replay("time,v\n1,1\n2,2\n4,4\n3,3\n").out());
  }

  @Test
  void whatIsNotANumberIsCounted() {
    Cli replay = replay("time,v\n1,1\n2,2\n3,Infinity\n4,1e308\n5,5\n");
    assertEquals(5, replay.column("v")[4], 1e-9);
    assertTrue(replay.err().contains("2 not usable numbers"), replay.err());
  }

  @Test
  void headingsAreAveragedOnTheCircleWithinAStepAndAcrossNodes() {
    String[] level = {"--set", "model.angles=[v]", "--set", "model.order=0", "--period", "1s"};
    double[] oneNode = replay("time,v\n0,359\n0,1\n", (Object[]) level).column("v");
    Object[] byNode = Stream.concat(Stream.of(level), Stream.of("--node", "n")).toArray();
    double[] twoNodes = replay("time,n,v\n0,1,359\n0,2,1\n", byNode).column("v");
    assertArrayEquals(new double[] {0}, oneNode, 1e-9);
    assertArrayEquals(new double[] {0, 0}, twoNodes, 1e-9);
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void everyEstimatorReplays(String type) {
    StringBuilder log = new StringBuilder("time,node,v\n");
    for (int row = 0; row < 3 * 40; row++) {
      log.append("%d,%d,%d\n".formatted(row / 3, row % 3 + 1, 100 + 2 * (row / 3)));
    }
    Cli replay =
        replay(
            log.toString(),
            "--node",
            "node",
            "--set",
            "estimator.type=" + type,
            "--set",
            "model.process_noise=1",
            "--set",
            "node.sensor.noise=1");
    assertEquals(178, replay.column("v")[119], 1e-6);
    assertEquals(2, replay.column("v_rate")[119], 1e-6);
  }
}
