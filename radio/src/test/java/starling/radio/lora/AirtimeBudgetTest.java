package starling.radio.lora;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.radio.lora.Field.HOUR;
import static starling.radio.lora.Field.SECOND;

import java.util.Random;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A 1 % budget through stops and power cuts, judged by a log kept in true time. */
class AirtimeBudgetTest {
  private static final long FRAME = 82_176_000;
  private static final long LIMIT = 36 * SECOND;

  private final AirtimeLog log = new AirtimeLog();
  private long[] card = new long[AirtimeBudget.WORDS];
  private long trueNanos;
  private long saveEverySeconds = 90;
  private boolean savesAtBoot = true;

  /** One run that wants a frame every so often; returns the second at which the first went. */
  private long run(long seconds, int everySeconds, boolean clean) {
    AtomicLongArray ledger = new AtomicLongArray(card);
    AirtimeBudget budget = new AirtimeBudget(ledger, 0.01, 5 * FRAME);
    long firstSecond = -1;
    boolean waiting = false;
    for (long second = 0; second < seconds; second++, trueNanos += SECOND) {
      if (second % saveEverySeconds == 0 && (second > 0 || savesAtBoot)) {
        save(ledger);
      }
      waiting |= second % everySeconds == 0;
      // Each boot's monotonic clock starts somewhere unrelated.
      long nowNanos = (second - seconds * 977) * SECOND;
      budget.advance(nowNanos);
      if (waiting && budget.delayNanos(nowNanos, FRAME) == 0) {
        budget.charge(nowNanos, FRAME);
        log.add(trueNanos, FRAME);
        waiting = false;
        firstSecond = firstSecond < 0 ? second : firstSecond;
      }
    }
    if (clean) {
      budget.close();
      save(ledger);
    }
    return firstSecond;
  }

  private void save(AtomicLongArray ledger) {
    card = IntStream.range(0, ledger.length()).mapToLong(ledger::get).toArray();
  }

  @Test
  void noMixOfRunsStopsAndPowerCutsExceedsTheLimit() {
    for (long seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      for (int boot = 0; boot < 60; boot++) {
        long seconds = 1L + random.nextInt(random.nextBoolean() ? 200 : 3000);
        run(seconds, random.nextBoolean() ? 1 : 10, random.nextInt(4) == 0);
      }
      assertTrue(log.worstHourNanos() <= LIMIT, "seed " + seed + ": " + log.worstHourNanos());
    }
    assertTrue(log.worstHourNanos() > 0.95 * LIMIT);
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 30, 89, 100})
  void aCrashLoopEarnsNothingEvenIfNothingIsEverSaved(int seconds) {
    savesAtBoot = false;
    saveEverySeconds = seconds > 90 ? 90 : Long.MAX_VALUE;
    while (trueNanos < 3 * HOUR) {
      run(seconds, 1, false);
    }
    // The log counts whole the frame at each end of the hour.
    assertTrue(log.worstHourNanos() <= LIMIT + FRAME, "" + log.worstHourNanos());
  }

  @Test
  void aCleanRestartDoesNotRefill() {
    run(2700, 1, true);
    assertEquals(-1, run(900, 1, true));
  }

  @Test
  void aNodeAt82PercentRejoinsPromptlyAfterPowerCuts() {
    run(2 * 3600, 10, false);
    assertEquals(9, run(300, 10, false));
    assertEquals(9, run(300, 10, false));
  }

  @Test
  void aLedgerThatCannotBeReadIsTakenAsSpentAndDrains() {
    card = new Random(1).longs(AirtimeBudget.WORDS).toArray();
    AirtimeBudget budget = new AirtimeBudget(new AtomicLongArray(card), 0.01, FRAME);
    assertEquals(1, budget.used(), 0.001);
    assertEquals(30, run(100, 10, true));
  }
}
