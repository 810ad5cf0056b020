package starling.virtual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.virtual.RadioBench.HOUR;
import static starling.virtual.RadioBench.SECOND;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import starling.node.NodePlan;
import starling.radio.frame.Encryption;
import starling.radio.frame.SivTagger;
import starling.testkit.Sweep;
import starling.virtual.RadioBench.Signal;

/** Each cause raises its own problem and no other, on a lossy link, and ends when it goes. */
class ProblemsTest {
  private static final int HOURS = Sweep.size(2, 24, "hours of a healthy fleet");

  private RadioBench bench = lossy(new RadioBench("1s", "", 3));
  private final Signal healthy = bench.signal;

  private static RadioBench lossy(RadioBench bench) {
    SplittableRandom random = new SplittableRandom(1);
    bench.virtual.setMedium(
        (from, to, nowNanos, frame, length) -> random.nextDouble() < 0.3 ? Medium.LOST : 0);
    return bench;
  }

  private void start() {
    bench.virtual.bootAll();
    bench.runFor(200 * SECOND);
  }

  private void expect(int seconds, int host, String... problems) {
    bench.runFor(seconds * SECOND);
    assertEquals(List.of(problems), bench.problems(host));
  }

  private void expectAllClear(int seconds) {
    bench.runFor(seconds * SECOND);
    for (int host = 0; host < bench.rows.size(); host++) {
      assertEquals(List.of(), bench.problems(host));
    }
  }

  private void assertNoneWasEverRaised() {
    List<String> lines = bench.logs.stream().flatMap(List::stream).toList();
    assertEquals(List.of(), lines.stream().filter(line -> line.startsWith("problem ")).toList());
  }

  @Test
  void aHealthyFleetWithThirtyPercentLossRaisesNoneInADay() {
    bench = lossy(new RadioBench("2s", "", 3));
    bench.virtual.bootAll();
    bench.runFor(HOURS * HOUR);
    assertNoneWasEverRaised();
  }

  /** The far end's readings cross three links, and two in three of them are lost. */
  @Test
  void norDoesAChainOfRelaysWithASlowSensorAndNoRounds() {
    String tables = "[radio]\nhops = 3\n[estimator]\nrounds = 0\n";
    bench =
        lossy(
            new RadioBench(
                "5s",
                tables,
                4,
                id ->
                    "neighbours = "
                        + IntStream.of(id - 1, id + 1)
                            .filter(i -> i >= 1 && i <= 4)
                            .boxed()
                            .toList()));
    bench.signal =
        (host, axis, nanos) ->
            host == 3 && nanos / SECOND % 30 != 0 ? Double.NaN : healthy.at(host, axis, nanos);
    bench.virtual.bootAll();
    bench.runFor(HOURS * HOUR);
    assertNoneWasEverRaised();
  }

  @Test
  void aDeadNeighbourIsOneProblemFromWhenItWasLastHeard() {
    start();
    bench.host(2).halt();
    expect(10, 0);
    expect(20, 0, "neighbour_silent 3");
    assertEquals(198, bench.host(0).node().problems().get(0).sinceUtcNanos() / 1e9, 2);
    expect(300, 1, "neighbour_silent 3");
    bench.host(2).boot();
    expectAllClear(60);
    assertEquals(
        List.of(
            "problem neighbour_silent: node 3 has gone silent; check its power, its service and its radio",
            "cleared neighbour_silent: node 3 has gone silent"),
        bench.logs.get(0).stream().filter(line -> line.matches("(problem|cleared) .*")).toList());
  }

  private void breakHost(int broken, Signal onX) {
    bench.signal =
        (host, axis, nanos) ->
            host == broken && axis == 0 ? onX.at(host, axis, nanos) : healthy.at(host, axis, nanos);
  }

  @Test
  void aSensorWithAnOffsetIsOneProblemAtEveryNode() {
    start();
    breakHost(2, (host, axis, nanos) -> healthy.at(host, axis, nanos) + 25);
    expect(30, 0, "sensor_outvoted 3 x");
    expect(600, 2, "sensor_outvoted 3 x");
    bench.signal = healthy;
    expectAllClear(120);
  }

  @Test
  void aStuckSensorAndAWildOneAreToldApart() {
    start();
    breakHost(2, (host, axis, nanos) -> 20);
    expect(90, 0, "sensor_stuck 3 x");
    bench.signal = healthy;
    expectAllClear(200);
    breakHost(1, (host, axis, nanos) -> 20 + 30 * RadioBench.noise(host, axis, nanos / SECOND));
    expect(120, 0, "sensor_wild 2 x");
    bench.signal = healthy;
    expectAllClear(400);
  }

  @Test
  void twoSensorsThatDisagreeWithNoThird() {
    bench = lossy(new RadioBench("1s", "", 2));
    breakHost(1, (host, axis, nanos) -> healthy.at(host, axis, nanos) + 80);
    start();
    expect(0, 0, "sensors_disagree 1 x");
    expect(0, 1, "sensors_disagree 2 x");
    bench.signal = healthy;
    expectAllClear(200);
  }

  @Test
  void anAxisWithNoReadingLeftIsStaleAfterARebootToo() {
    start();
    bench.signal = (host, axis, nanos) -> axis == 1 ? Double.NaN : healthy.at(host, axis, nanos);
    bench.runFor(40 * SECOND);
    assertTrue(bench.problems(0).contains("axis_stale 1 y"));
    bench.host(0).boot();
    bench.runFor(70 * SECOND);
    assertTrue(bench.problems(0).contains("axis_stale 1 y"));
    assertFalse(bench.logged(0, "x is stale"));
    bench.signal = healthy;
    expectAllClear(30);
  }

  @Test
  void aRebootRaisesNone() {
    start();
    bench.host(2).halt();
    bench.runFor(10 * SECOND);
    bench.host(2).boot();
    bench.runFor(300 * SECOND);
    assertNoneWasEverRaised();
  }

  @Test
  void aNeighbourThatNeverStarts() {
    bench.host(0).boot();
    bench.host(1).boot();
    expect(25, 0);
    expect(200, 0, "neighbour_unheard 3");
    bench.host(2).boot();
    expectAllClear(60);
  }

  @Test
  void aNeighbourThatCannotHear() {
    bench.virtual.setMedium((from, to, nowNanos, frame, length) -> to == 2 ? Medium.LOST : 0);
    start();
    expect(500, 0, "neighbour_refused 3");
    assertTrue(bench.logged(0, "it does not hear this node"));
  }

  /** With no rounds the node has nothing to send, so only its heartbeat shows that it lives. */
  @Test
  void aSensorThatStopsIsNotTakenForADeadNode() {
    bench = lossy(new RadioBench("1s", "[estimator]\nrounds = 0\n", 3));
    start();
    bench.signal = (host, axis, nanos) -> host == 2 ? Double.NaN : healthy.at(host, axis, nanos);
    expect(900, 0, "sensor_silent 3");
    expect(0, 2, "sensor_silent 3");
    bench.signal = healthy;
    expectAllClear(20);
  }

  @Test
  void aChannelThatNeverGivesAReadingLeavesItsAxisShort() {
    bench.signal =
        (host, axis, nanos) -> host == 2 && axis == 1 ? Double.NaN : healthy.at(host, axis, nanos);
    start();
    expect(0, 0, "axis_short 3 y");
    bench.signal = healthy;
    expectAllClear(20);
  }

  @Test
  void aNeighbourWithAnotherFile() {
    NodePlan right = bench.host(2).plan();
    NodePlan other = RadioBench.read("2s", "", 3, id -> "").plan(3);
    bench.host(2).setPlan(other.with(other.schedule(), right.sensors()));
    start();
    expect(0, 0, "neighbour_refused 3");
    bench.host(2).setPlan(right);
    bench.host(2).boot();
    expectAllClear(60);
  }

  @Test
  void twoNodesWithOneId() {
    NodePlan right = bench.host(2).plan();
    bench.host(2).setPlan(bench.host(1).plan());
    bench.host(2).reflash(77);
    start();
    bench.runFor(400 * SECOND);
    for (int host = 0; host < 3; host++) {
      assertTrue(bench.problems(host).contains("same_id 2"), "host " + host);
    }
    bench.host(2).setPlan(right);
    bench.host(2).boot();
    expectAllClear(200);
  }

  @Test
  void anotherKey() {
    bench.host(2).setTagger(RadioBench.tagger(2));
    start();
    expect(0, 0, "neighbour_unheard 3", "other_key 1");
    bench.host(2).setTagger(RadioBench.tagger(1));
    bench.host(2).boot();
    expectAllClear(60);
  }

  @Test
  void aNodeThatSkipsTheStagesOfEncryption() {
    bench.host(2).setTagger(SivTagger.of(RadioBench.keys(1), Encryption.REQUIRE));
    start();
    expect(0, 0, "encrypted_frames 1", "neighbour_unheard 3");
    expect(0, 2, "neighbour_refused 1", "neighbour_refused 2");
    assertTrue(bench.logged(2, "node 1 is refused: it does not encrypt its frames"));
  }

  @Test
  void aFleetThatTakesThemInTurnLosesNoSource() {
    bench = new RadioBench("1s", "", 3);
    start();
    for (Encryption stage : List.of(Encryption.ACCEPT, Encryption.SEND, Encryption.REQUIRE)) {
      for (int host = 0; host < 3; host++) {
        bench.host(host).setTagger(SivTagger.of(RadioBench.keys(1), stage));
        bench.host(host).boot();
        bench.runFor(30 * SECOND);
        IntStream.range(0, 3).forEach(each -> assertEquals(3, bench.last(each).sources()));
      }
    }
    assertNoneWasEverRaised();
  }

  @Test
  void aProcessThatIsHeldUpBlamesNobodyElse() {
    start();
    bench.signal =
        (host, axis, nanos) -> {
          if (host == 0) {
            bench.signal = healthy;
            bench.host(0).stall(30 * SECOND);
          }
          return healthy.at(host, axis, nanos);
        };
    expect(40, 0, "steps_missed 1");
    expectAllClear(70);
    assertFalse(bench.logged(0, "problem neighbour") || bench.logged(0, "problem sensor"));
  }
}
