package starling.virtual;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.virtual.RadioBench.HOUR;
import static starling.virtual.RadioBench.SECOND;

import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import starling.node.NodeCounter;
import starling.virtual.RadioBench.Row;

/** Networks with wrong wall clocks, against the same network with right ones. */
class WallClockTest {
  private static final long EPOCH = 1_800_000_000L * SECOND;
  private static final long SIX_YEARS_SECONDS = 6 * 365 * 86_400L;

  private final RadioBench bench = new RadioBench("1s", "", 3);
  private final RadioBench right = new RadioBench("1s", "", 3);

  WallClockTest() {
    both(each -> each.virtual.setEpochNanos(EPOCH));
  }

  private void both(Consumer<RadioBench> action) {
    action.accept(bench);
    action.accept(right);
  }

  private void assertSameEstimates() {
    for (int host = 0; host < 3; host++) {
      List<Row> rows = bench.rows.get(host);
      assertEquals(right.rows.get(host).size(), rows.size());
      for (int i = 0; i < rows.size(); i++) {
        assertArrayEquals(right.rows.get(host).get(i).numbers(), rows.get(i).numbers(), 1e-12);
      }
      assertEquals(3, bench.last(host).sources());
      assertEquals(0, bench.count(host, NodeCounter.MISSED_STEPS));
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {SIX_YEARS_SECONDS, -SIX_YEARS_SECONDS, 3600, -10})
  void aClockSteppedWhileRunningChangesOnlyTheStamps(long seconds) {
    both(each -> each.virtual.bootAll());
    both(each -> each.runFor(50 * SECOND + SECOND / 3));
    bench.host(1).setWallClock(seconds * SECOND + SECOND / 7, false);
    both(each -> each.runFor(50 * SECOND));
    assertSameEstimates();
    assertEquals(right.last(1).step(), bench.last(1).step());
    assertEquals(
        seconds * SECOND + SECOND / 7, bench.last(1).utcNanos() - right.last(1).utcNanos());
  }

  @Test
  void aNodeThatBootsAnHourBehindTakesTheNetworksStepsAndItsUtc() {
    both(each -> each.host(0).setWallClock(0, true));
    both(each -> each.host(0).boot());
    both(each -> each.host(1).boot());
    both(each -> each.runFor(30 * SECOND));
    bench.host(2).setWallClock(-HOUR, false);
    both(each -> each.host(2).boot());
    both(each -> each.runFor(30 * SECOND));
    assertSameEstimates();
    assertEquals(right.last(2).step(), bench.last(2).step());
    assertEquals(right.last(0).utcNanos(), bench.last(2).utcNanos());
  }

  @Test
  void utcCrossesAChainOfNodesAndExpiresADayAfterItsSourceIsLost() {
    RadioBench chain =
        new RadioBench(
            "30s",
            "",
            5,
            id -> "neighbours = [" + Math.max(1, id - 1) + ", " + Math.min(5, id + 1) + "]");
    chain.virtual.setEpochNanos(EPOCH);
    for (int host = 0; host < 5; host++) {
      // Network time takes the latest clock, so it is a wrong one here.
      chain.host(host).setWallClock(host * HOUR, host == 0);
    }
    chain.virtual.bootAll();
    for (long nanos : new long[] {300 * SECOND, 30 * HOUR}) {
      chain.runFor(nanos);
      assertTrue(chain.last(4).utcSure());
      assertEquals(
          0, (chain.last(4).utcNanos() - EPOCH - chain.last(4).sampledNanos()) / 1e9, 1e-3);
    }
    chain.host(0).setWallClock(0, false);
    chain.runFor(23 * HOUR);
    assertTrue(chain.last(4).utcSure());
    chain.host(3).boot();
    chain.runFor(HOUR + 60 * SECOND);
    for (int host = 0; host < 5; host++) {
      assertFalse(chain.last(host).utcSure(), "host " + host);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aReadingThatIsHeldUpBeforeItIsSentKeepsItsStep(int late) {
    RadioBench pair =
        new RadioBench("1s", "[estimator]\nhorizon = 10\ngate = false\nrounds = 0\n", 2);
    pair.signal =
        (host, axis, nanos) -> {
          if (host == late && axis == 1 && nanos == 20 * SECOND) {
            pair.host(late).stall(SECOND * 6 / 5);
          }
          return nanos == nanos / SECOND * SECOND ? nanos * 1e-9 : Double.NaN;
        };
    pair.virtual.bootAll();
    pair.virtual.runThrough(24);
    assertEquals(24, pair.last(1 - late).x(), 1e-9);
  }

  /** The running nodes jump, with full windows. */
  @ParameterizedTest
  @ValueSource(longs = {3600, SIX_YEARS_SECONDS})
  void aNetworkThatRanBehindIsRenumberedWithNoGap(long seconds) {
    for (int host = 0; host < 2; host++) {
      bench.host(host).setWallClock(-seconds * SECOND, false);
      bench.host(host).boot();
      right.host(host).boot();
    }
    both(each -> each.runFor(60 * SECOND));
    both(each -> each.host(2).boot());
    both(each -> each.runFor(30 * SECOND));
    assertSameEstimates();
    assertEquals(1, bench.count(0, NodeCounter.TIME_JUMPS));
  }

  /** What is left of a jump after whole periods shortens one step, and is forgotten with it. */
  @ParameterizedTest
  @ValueSource(ints = {100, 500, 999})
  void aJumpByPartOfAPeriodCostsAtMostThatPartOfOneStepsMotion(int millis) {
    bench.signal = (host, axis, nanos) -> nanos * 1e-9;
    for (int host = 0; host < 2; host++) {
      bench.host(host).setWallClock(-HOUR - millis * 1_000_000L, false);
      bench.host(host).boot();
    }
    bench.runFor(60 * SECOND);
    bench.host(2).boot();
    bench.runFor(100 * SECOND);
    for (Row row : bench.rows.get(0).subList(5, bench.rows.get(0).size())) {
      assertEquals(row.sampledNanos() * 1e-9, row.x(), millis * 1e-3);
    }
    assertEquals(bench.last(0).sampledNanos() * 1e-9, bench.last(0).x(), 1e-6);
    assertEquals(0, bench.count(0, NodeCounter.MISSED_STEPS));
    assertTrue(bench.logged(0, "adopted a neighbour's network time"));
  }
}
