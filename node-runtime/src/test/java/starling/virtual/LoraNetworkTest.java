package starling.virtual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.virtual.RadioBench.HOUR;
import static starling.virtual.RadioBench.SECOND;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import starling.config.LoraLoad;
import starling.node.NodeCounter;
import starling.radio.LinkCounter;
import starling.radio.lora.emulation.RadioFault;
import starling.testkit.Allocation;
import starling.testkit.Sweep;
import starling.virtual.RadioBench.Row;

/** Whole nodes on emulated chips and the simulated channel. */
class LoraNetworkTest {
  private static final String ONE_PERCENT =
      "[radio]\ntype = 'sx1276'\nregion = 'EU868'\nfrequency = 868.1\n";

  /** -Dlora.seed=N runs the day with other clocks, boots and places. */
  private static final long SEED = Long.getLong("lora.seed", 1);

  private static String halfOnEachChip(int id) {
    return id % 2 == 0 ? "radio = { type = 'sx1262' }" : "";
  }

  private static double truth(long nanos) {
    return 15 + 8 * Math.sin(2 * Math.PI * nanos / (24.0 * HOUR));
  }

  @Test
  void twelveNodesRunADayWithinTheLawAndAsWellAsOnAPerfectLink() {
    RadioBench bench = twelve();
    SplittableRandom random = new SplittableRandom(SEED);
    double[][] positions = new double[12][];
    for (int i = 0; i < 12; i++) {
      positions[i] = new double[] {random.nextDouble(1000), random.nextDouble(1000)};
    }
    VirtualLora lora = new VirtualLora(bench.virtual, bench.network, positions, 2000, SEED);
    WorstHour worst = new WorstHour(lora, 12);
    bootAtRandom(bench);
    long bootedNanos = bench.virtual.nowNanos();
    while (bench.rows.stream().anyMatch(List::isEmpty) || !allHear(bench, 12)) {
      bench.runFor(10 * SECOND);
      assertTrue(bench.virtual.nowNanos() - bootedNanos < 900 * SECOND, "no joining, seed " + SEED);
    }
    long joinSeconds = (bench.virtual.nowNanos() - bootedNanos) / SECOND;
    long sent = lora.framesSent();
    long collided = lora.framesCollided();
    int hours = Sweep.size(2, 24, "hours of twelve LoRa nodes");
    bench.virtual.runUntil(hours * HOUR);
    sent = lora.framesSent() - sent;
    collided = lora.framesCollided() - collided;

    RadioBench perfect = twelve();
    bootAtRandom(perfect);
    perfect.virtual.runUntil(hours * HOUR);
    double ratio = rmse(bench) / rmse(perfect);
    System.out.printf(
        "seed %d: joined %d s after the last boot; %d of %d frames collided; worst hour %.2f s; error ratio %.4f%n",
        SEED, joinSeconds, collided, sent, worst.nanos / 1e9, ratio);
    assertTrue(sent > 12 * (360L * hours - 240) && collided < sent / 100);
    assertTrue(worst.nanos <= 36 * SECOND);
    assertEquals(1, ratio, 0.1);
    for (int host = 0; host < 12; host++) {
      assertEquals(0, bench.count(host, NodeCounter.MISSED_STEPS));
    }
  }

  /** A frame that arrives while its receiver is held up must not seem to be older than it is. */
  @Test
  void aStalledNodeDoesNotMoveNetworkTime() {
    RadioBench bench = new RadioBench("2s", "[radio]\ntype = 'sx1276'\nregion = 'EU868'\n", 3);
    new VirtualLora(bench.virtual, bench.network, new double[3][0], 2000, SEED);
    bench.virtual.bootAll();
    bench.runFor(120 * SECOND);
    assertTrue(allHear(bench, 3));
    RadioBench.Signal sound = bench.signal;
    bench.signal =
        (host, axis, nanos) -> {
          if (host == 0 && axis == 0) {
            bench.host(0).stall(SECOND * 3 / 2);
          }
          return sound.at(host, axis, nanos);
        };
    bench.runFor(120 * SECOND);
    Row last = bench.last(1);
    assertEquals(last.step() * 2.0, last.sampledNanos() / 1e9, 0.001);
  }

  private static RadioBench twelve() {
    RadioBench bench = new RadioBench("10s", ONE_PERCENT, 12, LoraNetworkTest::halfOnEachChip);
    bench.signal =
        (host, axis, nanos) ->
            truth(nanos) + 0.3 * RadioBench.noise(host, axis, nanos / SECOND / 10);
    return bench;
  }

  /** Over five minutes, with crystals up to 40 ppm off and wall clocks up to an hour behind. */
  private static void bootAtRandom(RadioBench bench) {
    SplittableRandom random = new SplittableRandom(~SEED);
    bench.virtual.setEpochNanos(1_800_000_000L * SECOND);
    List<VirtualHost> waiting = new ArrayList<>(bench.virtual.hosts());
    while (!waiting.isEmpty()) {
      VirtualHost host = waiting.remove(random.nextInt(waiting.size()));
      host.setDriftPpm(random.nextDouble(-40, 40));
      host.setWallClock(-random.nextLong(HOUR), false);
      bench.runFor(random.nextLong(50 * SECOND));
      host.boot();
    }
  }

  private static boolean allHear(RadioBench bench, int sources) {
    return bench.rows.stream().allMatch(rows -> rows.get(rows.size() - 1).sources() == sources);
  }

  private static double rmse(RadioBench bench) {
    return Math.sqrt(
        bench.rows.stream()
            .flatMap(List::stream)
            .filter(row -> row.sampledNanos() > HOUR / 2)
            .mapToDouble(row -> Math.pow(row.x() - truth(row.sampledNanos()), 2))
            .average()
            .orElseThrow());
  }

  /** What {@code check} promises is what the nodes then do, at the shortest period it allows. */
  @ParameterizedTest
  @CsvSource({
    "868.1, 7, 1, 1, 0",
    "868.1, 7, 6, 1, 0",
    "868.1, 9, 30, 1, 0",
    "869.525, 7, 1, 1, 0",
    "869.525, 7, 4, 1, 0",
    "869.525, 7, 1, 1, 1",
    "869.525, 8, 3, 2, 0",
    "869.525, 12, 1, 1, 0"
  })
  void theShortestLegalPeriodLosesNothing(double mhz, int sf, int batch, int hops, int rounds) {
    // This band allows short periods, so that two hours are many steps.
    if (mhz > 869 && sf < 12) {
      Sweep.only("two hours of LoRa at a tenth of the air time");
    }
    String tables =
        "[estimator]\nrounds = %d\n[radio]\ntype = 'sx1276'\nregion = 'EU868'\nfrequency = %s\nspreading_factor = %d\nbatch = %d\nhops = %d"
            .formatted(rounds, mhz, sf, batch, hops);
    int nodes = 6;
    long period =
        new LoraLoad(RadioBench.read("1h", tables, nodes, id -> ""))
            .shortestPeriodNanos()
            .orElseThrow();
    RadioBench bench =
        new RadioBench(period / 1_000_000 + "ms", tables, nodes, LoraNetworkTest::halfOnEachChip);
    VirtualLora lora = new VirtualLora(bench.virtual, bench.network, 1000, 1);
    bench.virtual.bootAll();
    // The greetings of the first minutes are paid for when their hour is over.
    bench.runFor(3 * HOUR / 2);
    long heard = bench.count(0, NodeCounter.HEARD_READINGS);
    long airtime = lora.airtimeNanos(0);
    long collided = lora.framesCollided();
    long steps = HOUR / 2 / period / batch * batch;
    bench.runFor(steps * period);
    assertEquals(
        5.0 * steps, (double) (bench.count(0, NodeCounter.HEARD_READINGS) - heard), 5.0 * batch);
    assertEquals(collided, lora.framesCollided());
    double promised = new LoraLoad(bench.network).use().share();
    double share = (double) (lora.airtimeNanos(0) - airtime) / (steps * period);
    assertEquals(promised, share, 0.05 * promised);
  }

  @Test
  void aChainOutOfEarshotRelaysToItsFarEnd() {
    RadioBench bench =
        new RadioBench(
            "10s",
            "[radio]\ntype = 'sx1262'\nregion = 'EU868'\nhops = 3",
            4,
            id -> "position = [" + 900 * id + ", 0]");
    new VirtualLora(bench.virtual, bench.network, 1000, 1);
    bench.virtual.bootAll();
    bench.runFor(600 * SECOND);
    assertEquals(1, bench.host(0).node().endpoint().peerCount());
    assertEquals(4, bench.last(0).sources());
    assertEquals(4, bench.last(3).sources());
  }

  @Test
  void aLongPeriodIsPublishedSoonAfterItsSample() {
    RadioBench bench = new RadioBench("1h", ONE_PERCENT, 3);
    new VirtualLora(bench.virtual, bench.network, 1000, 1);
    bench.virtual.bootAll();
    bench.virtual.runUntil(3 * HOUR + 60 * SECOND);
    assertEquals(3, bench.last(0).step());
    assertEquals(3, bench.last(0).sources());
  }

  @Test
  void rebootsDoNotRefillTheBudget() {
    RadioBench bench = new RadioBench("9s", ONE_PERCENT, 3);
    WorstHour worst = new WorstHour(new VirtualLora(bench.virtual, bench.network, 1000, 1), 3);
    bench.virtual.bootAll();
    for (int boot = 0; boot < 40; boot++) {
      bench.runFor(200 * SECOND);
      bench.host(0).boot();
    }
    assertTrue(worst.nanos > 30 * SECOND && worst.nanos <= 36 * SECOND, "" + worst.nanos);
    assertTrue(bench.logged(0, "problem airtime_spent"));
    bench.runFor(2 * HOUR);
    assertEquals(List.of(), bench.problems(0));
  }

  @Test
  void aNodeRunsOnWithoutItsRadioAndSaysSo() {
    RadioBench bench = new RadioBench("10s", ONE_PERCENT, 3, LoraNetworkTest::halfOnEachChip);
    VirtualLora lora = new VirtualLora(bench.virtual, bench.network, 1000, 1);
    bench.virtual.bootAll();
    bench.runFor(300 * SECOND);
    lora.chip(0).inject(RadioFault.UNPLUGGED);
    bench.runFor(300 * SECOND);
    Row alone = bench.last(0);
    assertEquals(1, alone.sources());
    assertTrue(Double.isFinite(alone.x()) && bench.logged(0, "no radio answers"));
    lora.chip(0).clear(RadioFault.UNPLUGGED);
    bench.runFor(200 * SECOND);
    assertTrue(allHear(bench, 3) && bench.logged(0, "the radio works again"));
    assertTrue(bench.host(0).node().link().count(LinkCounter.CHIP_FAILURES) > 0);
    assertEquals(0, bench.count(0, NodeCounter.MISSED_STEPS));
  }

  @Test
  void nodesThatBatchAndRelayOverBothChipsAllocateNothing() {
    assertEquals(0, Allocation.recurring(LoraNetworkTest::bytesOfAnHour));
  }

  private static long bytesOfAnHour() {
    String tables = "[radio]\ntype = 'sx1276'\nregion = 'EU868'\nhops = 2\nbatch = 3";
    RadioBench bench = new RadioBench("10s", tables, 4, LoraNetworkTest::halfOnEachChip);
    bench.signal = (host, axis, nanos) -> Math.sin(nanos * 1e-3 + host);
    bench.virtual.hosts().forEach(host -> host.setListener(result -> {}));
    new VirtualLora(bench.virtual, bench.network, 1000, 1);
    bench.virtual.bootAll();
    bench.runFor(10 * SECOND);
    long bytes = Allocation.bytes(() -> bench.runFor(HOUR));
    assertTrue(bench.count(0, NodeCounter.RELAYED_READINGS) > 1000);
    return bytes;
  }

  /** The most that any host has sent in any hour, as the channel saw it. */
  private static final class WorstHour {
    long nanos;

    WorstHour(VirtualLora lora, int hosts) {
      List<Deque<long[]>> frames = new ArrayList<>();
      long[] sums = new long[hosts];
      for (int i = 0; i < hosts; i++) {
        frames.add(new ArrayDeque<>());
      }
      lora.observe(
          (host, startNanos, airtimeNanos) -> {
            Deque<long[]> own = frames.get(host);
            own.add(new long[] {startNanos + airtimeNanos, airtimeNanos});
            sums[host] += airtimeNanos;
            while (own.getFirst()[0] < startNanos + airtimeNanos - HOUR) {
              sums[host] -= own.removeFirst()[1];
            }
            nanos = Math.max(nanos, sums[host]);
          });
    }
  }
}
