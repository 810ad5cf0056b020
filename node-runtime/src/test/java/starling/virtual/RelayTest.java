package starling.virtual;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.virtual.RadioBench.SECOND;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import starling.node.NodeCounter;
import starling.radio.frame.FrameCounter;
import starling.virtual.RadioBench.Row;

/** Relayed and batched readings, against one least-squares fit to all of them. */
class RelayTest {
  private static final int NODES = 6;
  private static final int HORIZON = 80;
  private static final long PERIOD = 10 * SECOND;
  private static final int LAST_READING = 119;
  private static final String LORA = "type = 'sx1262'\nregion = 'EU868'";

  private static double reading(int host, int axis, long step) {
    return 20 + 5 * axis + 0.1 * step + RadioBench.noise(host, axis, step);
  }

  private static RadioBench bench(int hops, int batch, String radio, boolean ring) {
    String tables =
        "[estimator]\nhorizon = %d\ngate = false\nrounds = 0\n[radio]\nhops = %d\nbatch = %d\n%s"
            .formatted(HORIZON, hops, batch, radio);
    RadioBench bench =
        new RadioBench(
            "10s",
            tables,
            NODES,
            id ->
                "position = [%d, 0]\nneighbours = [%d, %d]"
                    .formatted(
                        900 * id,
                        id > 1 ? id - 1 : ring ? NODES : 2,
                        id < NODES ? id + 1 : ring ? 1 : NODES - 1));
    bench.signal =
        (host, axis, nanos) -> {
          long step = Math.floorDiv(nanos + PERIOD / 2, PERIOD);
          return step <= LAST_READING ? reading(host, axis, step) : Double.NaN;
        };
    return bench;
  }

  @ParameterizedTest
  @CsvSource({
    "prompt, 1, false",
    "prompt, 1, true",
    "prompt, 4, false",
    "delayed, 1, false",
    "delayed, 2, true",
    "lora, 1, false",
    "lora, 3, false"
  })
  void everyNodeOfSixReachesTheCentralizedEstimate(String link, int batch, boolean ring) {
    RadioBench bench = bench(5, batch, link.equals("lora") ? LORA : "", ring);
    if (link.equals("lora")) {
      new VirtualLora(bench.virtual, bench.network, 1000, 1);
    } else if (link.equals("delayed")) {
      SplittableRandom random = new SplittableRandom(1);
      bench.virtual.setMedium((from, to, nowNanos, frame, length) -> random.nextLong(2 * PERIOD));
    }
    bench.virtual.bootAll();
    int step = LAST_READING + 25;
    bench.virtual.runUntil((step + 1) * PERIOD);
    double worst = 0;
    for (int host = 0; host < NODES; host++) {
      Row row = bench.last(host);
      assertEquals(step, row.step());
      for (int axis = 0; axis < 2; axis++) {
        double[] expected = fit(0, NODES - 1, axis, step);
        worst = Math.max(worst, Math.abs(expected[0] - row.numbers()[axis]));
        worst = Math.max(worst, Math.abs(expected[1] - row.numbers()[2 + axis]));
      }
    }
    System.out.println(link + ": the largest difference is " + worst);
    assertEquals(0, worst, 1e-9);
  }

  @Test
  void aReadingGoesNoFurtherThanItsHops() {
    RadioBench bench = bench(2, 1, "", false);
    bench.virtual.bootAll();
    bench.virtual.runThrough(LAST_READING);
    assertEquals(fit(0, 2, 0, LAST_READING)[0], bench.last(0).x(), 1e-9);
    assertEquals(fit(1, 5, 0, LAST_READING)[0], bench.last(3).x(), 1e-9);
    assertEquals(5, bench.last(3).sources());
    assertEquals(0, bench.count(3, NodeCounter.LATE_READINGS));
  }

  @Test
  void aBatchTooLongForOneFrameIsSplit() {
    RadioBench bench = bench(1, 30, LORA, false);
    new VirtualLora(bench.virtual, bench.network, 1000, 1);
    bench.virtual.bootAll();
    bench.virtual.runUntil((LAST_READING + 26) * PERIOD);
    assertEquals(fit(1, 3, 0, LAST_READING + 25)[0], bench.last(2).x(), 1e-9);
    assertTrue(bench.count(2, FrameCounter.SENT) < 20);
  }

  @Test
  void aTwoAxisReadingTakes40BytesAndKeepsCentimetresNearFiveMillion() {
    List<List<Row>> runs = new ArrayList<>();
    for (double origin : new double[] {0, 5e6}) {
      RadioBench bench = new RadioBench("1s", "[estimator]\nrounds = 0", 3);
      bench.signal =
          (host, axis, nanos) ->
              origin + 0.5e-9 * nanos + 0.01 * RadioBench.noise(host, axis, nanos / SECOND);
      bench.virtual.setMedium(
          (from, to, nowNanos, frame, length) -> {
            assertTrue(nowNanos < 0 || length == 40, length + " bytes");
            return 0;
          });
      bench.virtual.bootAll();
      bench.virtual.runThrough(300);
      assertEquals(3, bench.last(0).sources());
      runs.add(bench.rows.get(0).subList(10, 300));
    }
    assertArrayEquals(
        runs.get(0).stream().mapToDouble(Row::x).toArray(),
        runs.get(1).stream().mapToDouble(row -> row.x() - 5e6).toArray(),
        1e-6);
  }

  /** The value and rate at a step, from a line through some hosts' readings within the horizon. */
  private static double[] fit(int firstHost, int lastHost, int axis, int at) {
    int steps = LAST_READING - (at - HORIZON);
    DMatrixRMaj design = new DMatrixRMaj(steps * (lastHost - firstHost + 1), 2);
    DMatrixRMaj values = new DMatrixRMaj(design.numRows, 1);
    for (int row = 0; row < design.numRows; row++) {
      int step = LAST_READING - row % steps;
      design.set(row, 0, 1);
      design.set(row, 1, (step - at) * 10.0);
      values.set(row, reading(firstHost + row / steps, axis, step));
    }
    DMatrixRMaj line = new DMatrixRMaj(2, 1);
    CommonOps_DDRM.solve(design, values, line);
    return line.data;
  }
}
