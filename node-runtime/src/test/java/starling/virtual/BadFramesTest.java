package starling.virtual;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.virtual.RadioBench.HOUR;
import static starling.virtual.RadioBench.SECOND;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.node.NodeCounter;
import starling.node.NodePlan;
import starling.radio.frame.FrameCounter;
import starling.radio.frame.HmacTagger;
import starling.radio.frame.RenewableTagger;
import starling.virtual.RadioBench.Row;

/** What whole nodes make of frames that they must not use. Host 0 is the one that is sent them. */
class BadFramesTest {
  private final RadioBench bench = new RadioBench("1s", "", 3);
  private final RadioBench undisturbed = new RadioBench("1s", "", 3);
  private final List<byte[]> recorded = new ArrayList<>();

  BadFramesTest() {
    bench.virtual.setMedium(
        (from, to, nowNanos, frame, length) -> {
          if (to == 0) {
            recorded.add(Arrays.copyOf(frame, length));
          }
          return 0;
        });
  }

  private void both(Consumer<RadioBench> action) {
    action.accept(bench);
    action.accept(undisturbed);
  }

  /** Sends host 0 the frames, changed, at several moments of a step. Returns how many it sent. */
  private int inject(List<byte[]> frames, UnaryOperator<byte[]> change) {
    List<byte[]> copy = List.copyOf(frames);
    for (byte[] frame : copy) {
      byte[] changed = change.apply(frame.clone());
      bench.host(0).inject(changed, changed.length);
      both(each -> each.runFor(SECOND / 7));
    }
    return copy.size();
  }

  private void assertNoEstimateChanged() {
    both(each -> each.runFor(5 * SECOND));
    for (int host = 0; host < 3; host++) {
      List<Row> expected = undisturbed.rows.get(host);
      assertEquals(expected.size(), bench.rows.get(host).size());
      for (int i = 0; i < expected.size(); i++) {
        // An extra greeting can change the order of a step's readings, and so the rounding.
        assertArrayEquals(expected.get(i).numbers(), bench.rows.get(host).get(i).numbers(), 1e-12);
      }
      assertEquals(3, bench.last(host).sources());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"DAMAGED", "CUT_SHORT", "OTHER_KEY", "UNKNOWN_FORMAT", "REPLAYED"})
  void eachKindIsCountedAndChangesNoEstimate(FrameCounter kind) {
    both(each -> each.virtual.bootAll());
    both(each -> each.runFor(20 * SECOND));
    HmacTagger other = RadioBench.tagger(2);
    int sent =
        inject(
            recorded,
            frame -> {
              switch (kind) {
                case DAMAGED -> frame[frame.length - 12] ^= 0x40;
                case UNKNOWN_FORMAT -> frame[0] ^= 0x30;
                case OTHER_KEY -> {
                  frame[1] = (byte) other.sendingKey();
                  other.tag(frame, frame.length);
                }
                default -> {}
              }
              return kind == FrameCounter.CUT_SHORT ? Arrays.copyOf(frame, 21) : frame;
            });
    assertTrue(sent > 60);
    assertEquals(sent, bench.count(0, kind));
    assertNoEstimateChanged();
    assertEquals(kind == FrameCounter.OTHER_KEY, bench.logged(0, "tagged with another key"));
  }

  /** When all reboot with their clocks set back, the old frames lie in the network's future. */
  @ParameterizedTest
  @ValueSource(strings = {"0", "1", "12", "012"})
  void framesReplayedAfterRebootsChangeNoEstimate(String rebooting) {
    both(each -> each.virtual.bootAll());
    both(each -> each.runFor(20 * SECOND));
    List<byte[]> old = List.copyOf(recorded);
    int[] hosts = rebooting.chars().map(digit -> digit - '0').toArray();
    for (int host : hosts) {
      both(each -> each.host(host).halt());
    }
    for (int host : hosts) {
      both(each -> each.host(host).setWallClock(-15 * SECOND, false));
      both(each -> each.host(host).boot());
    }
    int sent = inject(old, frame -> frame) + inject(old, frame -> frame);
    long refused = 0;
    for (FrameCounter counter : List.of(FrameCounter.REPLAYED, FrameCounter.UNPROVEN)) {
      refused += bench.count(0, counter) - undisturbed.count(0, counter);
    }
    assertEquals(sent, refused);
    assertNoEstimateChanged();
    assertFalse(bench.logged(0, "two nodes use") || bench.logged(1, "two nodes use"));
  }

  @Test
  void aFrameDeliveredTenTimesIsCountedOnce() {
    both(each -> each.virtual.bootAll());
    both(each -> each.virtual.runThrough(9));
    recorded.clear();
    both(each -> each.runFor(SECOND / 100));
    byte[] reading = recorded.get(0);
    for (int copy = 1; copy < 10; copy++) {
      bench.host(0).inject(reading, reading.length);
    }
    assertNoEstimateChanged();
    assertEquals(9, bench.count(0, FrameCounter.REPLAYED));
    assertEquals(
        undisturbed.count(0, NodeCounter.HEARD_READINGS),
        bench.count(0, NodeCounter.HEARD_READINGS));
  }

  @ParameterizedTest
  @CsvSource({
    "2s, '', 'node 3 is refused: its period is 2s'",
    "1s, angles = [\"x\"], 'node 3 is refused: its model or estimator differs'"
  })
  void aPeerWithAnotherFileIsRefusedAndNamed(String period, String tables, String message) {
    NodePlan other = RadioBench.read(period, tables, 3, id -> "").plan(3);
    bench.host(2).setPlan(other.with(other.schedule(), bench.host(2).plan().sensors()));
    // Nor may its clock count.
    bench.host(2).setWallClock(HOUR, false);
    bench.virtual.bootAll();
    bench.virtual.runThrough(20);
    assertTrue(bench.logged(0, message), bench.logs.get(0).toString());
    assertTrue(bench.count(0, FrameCounter.MISMATCHED) > 10);
    assertEquals(2, bench.last(0).sources());
    assertEquals(20, bench.last(0).step());
    assertEquals(1, bench.last(2).sources());
  }

  @Test
  void theKeyChangesNodeByNodeAndNoFrameIsRefused() {
    List<RenewableTagger> taggers = new ArrayList<>();
    for (VirtualHost host : bench.virtual.hosts()) {
      taggers.add(new RenewableTagger(RadioBench.keys(1)));
      host.setTagger(taggers.get(host.index));
    }
    both(each -> each.virtual.bootAll());
    for (int[] keys : new int[][] {{1, 2}, {2, 1}, {2}}) {
      for (RenewableTagger tagger : taggers) {
        both(each -> each.runFor(3 * SECOND));
        tagger.renew(RadioBench.keys(keys));
      }
    }
    assertNoEstimateChanged();
    assertEquals(0, bench.count(0, FrameCounter.OTHER_KEY));
    inject(recorded.subList(0, 1), frame -> frame);
    assertEquals(1, bench.count(0, FrameCounter.OTHER_KEY));
  }

  /** Its boot counter may come out lower than the old one, equal to it, or higher. */
  @ParameterizedTest
  @ValueSource(ints = {0, 500, 900_000})
  void aReflashedCardIsBackWithinTwoSteps(int bootCounter) {
    bench.host(1).reflash(500);
    bench.virtual.bootAll();
    bench.runFor(20 * SECOND);
    bench.host(1).reflash(bootCounter);
    bench.host(1).setWallClock(-24 * HOUR, false);
    bench.host(1).boot();
    bench.virtual.runThrough(21);
    assertEquals(3, bench.last(0).sources());
    assertEquals(3, bench.last(1).sources());
    assertEquals(21, bench.last(1).step());
  }

  /** A card cloned after its first boot has the same boot counter as well. */
  @ParameterizedTest
  @ValueSource(ints = {0, 77})
  void twoNodesWithOneIdAreReportedAndCountedOnce(int bootCounter) {
    NodePlan twin = bench.host(1).plan();
    bench.host(2).setPlan(twin);
    bench.host(2).reflash(bootCounter);
    bench.host(0).boot();
    bench.host(1).boot();
    bench.runFor(5 * SECOND);
    bench.host(2).boot();
    bench.runFor(200 * SECOND);
    assertTrue(bench.logged(1, "two nodes use the id 2"));
    assertTrue(bench.logged(2, "two nodes use the id 2"));
    assertEquals(bootCounter != 0, bench.logged(0, "two nodes use the id 2"));
    assertEquals(2, bench.last(0).sources());
    assertTrue(bench.count(0, NodeCounter.HEARD_READINGS) <= 205);
    assertTrue(bench.logs.get(0).size() < 12, "the log is flooded");
  }
}
