package starling.virtual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.virtual.RadioBench.SECOND;

import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Two nodes boot apart, and frames are slow enough for their handshake to span a deadline. */
class JoiningTest {
  private static RadioBench bench(long delayNanos) {
    RadioBench bench = new RadioBench("1s", "", 2);
    bench.virtual.setMedium((from, to, nowNanos, frame, length) -> delayNanos);
    return bench;
  }

  private static String sources(RadioBench bench, int host) {
    return bench.rows.get(host).stream()
        .map(row -> String.valueOf(row.sources()))
        .collect(Collectors.joining());
  }

  @Test
  void aNodeThatStartedAloneWithholdsNoEstimateWhenANeighbourBoots() {
    for (long nanos = 3 * SECOND; nanos < 10 * SECOND; nanos += 3 * SECOND / 10) {
      RadioBench bench = bench(SECOND / 12);
      bench.host(0).boot();
      bench.runFor(nanos + SECOND / 2);
      bench.host(1).boot();
      bench.runFor(4 * SECOND);
      assertTrue(sources(bench, 0).matches("1+2+"), nanos + " ns: " + sources(bench, 0));
    }
  }

  @Test
  void aNodeThatBootsBesideANeighbourWaitsForItsReadings() {
    RadioBench bench = bench(0);
    bench.host(0).boot();
    bench.runFor(20 * SECOND);
    // The newcomer's challenges are lost for five steps, so what it hears stays unproven.
    bench.virtual.setMedium(
        (from, to, nowNanos, frame, length) ->
            from == 1 && nowNanos < 26 * SECOND ? Medium.LOST : 0);
    bench.host(1).boot();
    bench.runFor(15 * SECOND);
    assertTrue(sources(bench, 1).matches("10{4,}2+"), sources(bench, 1));
    assertEquals(2, bench.last(0).sources());
  }
}
