package starling.radio.lora;

import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Air time over a sliding hour, across restarts. Its clock is the sum of all runs' uptimes: no wall
 * clock is trusted, so time spent switched off earns nothing.
 *
 * <p>The ledger is saved by another thread, up to 90 s late. Three rules cover what a power cut can
 * lose. No more than a margin is spent in any 90 s. A run that did not stop cleanly is charged that
 * margin. And in a run's first 90 s, of which no record may survive, air time is earned before it
 * is spent.
 *
 * <pre>
 * word 0      format version
 * word 1      margin in microseconds; 0 after a clean stop
 * word 2      the clock, in milliseconds
 * word 3...   one per 30 s: (bucket number &lt;&lt; 32) | microseconds sent in it
 * </pre>
 *
 * A bucket carries its own number, so a copy taken while the ledger changes is still safe.
 */
final class AirtimeBudget {
  static final long HOUR_NANOS = 3_600_000_000_000L;
  private static final long BUCKET_NANOS = 30_000_000_000L;

  /** An hour, the bucket being filled, and one for a frame that ends after its bucket. */
  private static final int BUCKETS = 122;

  /** The share of the limit that steady traffic can use, since the buckets span over an hour. */
  static final double USABLE = 120.0 / BUCKETS;

  private static final int UNSAVED_BUCKETS = 4;
  private static final long UNSAVED_NANOS = (UNSAVED_BUCKETS - 1) * BUCKET_NANOS;

  private static final int VERSION_WORD = 0;
  private static final int MARGIN_WORD = 1;
  private static final int CLOCK_WORD = 2;
  private static final int FIRST_BUCKET_WORD = 3;
  static final int WORDS = FIRST_BUCKET_WORD + BUCKETS;

  private static final long VERSION = 1;

  /** A century: a clock beyond it is damage. */
  private static final long MAX_CLOCK_MILLIS = 100L * 365 * 24 * 3_600_000;

  private final AtomicLongArray ledger;
  private final double dutyCycle;
  private final long limitMicros;
  private final long marginMicros;
  private final long resumedNanos;

  /** This run's last few buckets; what earlier runs spent is already in the ledger. */
  private final long[] recentMicros = new long[UNSAVED_BUCKETS];

  private boolean started;
  private long startNanos;
  private long clockNanos;
  private long bucket;
  private long hourMicros;
  private long unsavedMicros;
  private long runMicros;

  /**
   * @param burstNanos the most that must be able to go at once
   */
  AirtimeBudget(AtomicLongArray ledger, double dutyCycle, long burstNanos) {
    if (ledger.length() < WORDS) {
      throw new IllegalArgumentException("the air-time ledger needs " + WORDS + " words");
    }
    this.ledger = ledger;
    this.dutyCycle = dutyCycle;
    // A thousandth is left for a clock that runs fast, or a crystal that runs slow.
    limitMicros = (long) (0.999 * dutyCycle * HOUR_NANOS / 1000);
    marginMicros = Math.max(limitMicros / 20, micros(burstNanos));
    if (!readable()) {
      assumeSpentEvenly();
    }
    resumedNanos = savedClockNanos();
    clockNanos = resumedNanos;
    bucket = clockNanos / BUCKET_NANOS;
    // The lost run cannot have spent more than there was room for, even 90 s later.
    long roomMicros = Math.max(0, limitMicros - sum(bucket, BUCKETS - UNSAVED_BUCKETS));
    add(Math.min(ledger.get(MARGIN_WORD), roomMicros));
    hourMicros = sum(bucket, BUCKETS);
    ledger.set(MARGIN_WORD, limited() ? marginMicros : 0);
    ledger.set(VERSION_WORD, VERSION);
  }

  /** Moves the clock on. */
  void advance(long nowNanos) {
    if (!started) {
      started = true;
      startNanos = nowNanos;
    }
    clockNanos = Math.max(clockNanos, resumedNanos + (nowNanos - startNanos));
    long current = clockNanos / BUCKET_NANOS;
    if (current == bucket) {
      return;
    }
    for (long next = bucket + 1; next <= Math.min(current, bucket + UNSAVED_BUCKETS); next++) {
      unsavedMicros -= recentMicros[(int) (next % UNSAVED_BUCKETS)];
      recentMicros[(int) (next % UNSAVED_BUCKETS)] = 0;
    }
    bucket = current;
    // With nothing left to expire the clock does not matter, and the card is spared a write.
    if (hourMicros > 0) {
      saveClock();
    }
    hourMicros = sum(bucket, BUCKETS);
  }

  /** How long until it is worth asking again; 0 if the frame may go now. */
  long delayNanos(long nowNanos, long airtimeNanos) {
    advance(nowNanos);
    if (!limited()) {
      return 0;
    }
    long micros = micros(airtimeNanos);
    if (hourMicros + micros > limitMicros || unsavedMicros + micros > marginMicros) {
      return (bucket + 1) * BUCKET_NANOS - clockNanos;
    }
    long earnedAtNanos = Math.min((long) ((runMicros + micros) * 1000 / dutyCycle), UNSAVED_NANOS);
    return Math.max(0, earnedAtNanos - (clockNanos - resumedNanos));
  }

  /** Whether it is the hour's limit, not just the pace, that holds this frame back. */
  boolean exhausted(long airtimeNanos) {
    return limited() && hourMicros + micros(airtimeNanos) > limitMicros;
  }

  void charge(long nowNanos, long airtimeNanos) {
    advance(nowNanos);
    if (limited()) {
      long micros = micros(airtimeNanos);
      add(micros);
      saveClock();
      hourMicros += micros;
      runMicros += micros;
      unsavedMicros += micros;
      recentMicros[(int) (bucket % UNSAVED_BUCKETS)] += micros;
    }
  }

  /** The share of the hour's limit that is spent. */
  double used() {
    return (double) hourMicros / limitMicros;
  }

  /** Marks the ledger complete. */
  void close() {
    saveClock();
    ledger.set(MARGIN_WORD, 0);
  }

  private boolean limited() {
    return dutyCycle < 1;
  }

  private boolean readable() {
    long clockMillis = ledger.get(CLOCK_WORD);
    boolean sane = clockMillis >= 0 && clockMillis < MAX_CLOCK_MILLIS;
    for (int word = FIRST_BUCKET_WORD; word < WORDS; word++) {
      sane &= ledger.get(word) >>> 32 < MAX_CLOCK_MILLIS / (BUCKET_NANOS / 1_000_000);
    }
    long version = ledger.get(VERSION_WORD);
    return sane && ledger.get(MARGIN_WORD) >= 0 && (version == 0 || version == VERSION);
  }

  /** A ledger of another version, or a damaged one, may have been full. */
  private void assumeSpentEvenly() {
    for (int each = 0; each < BUCKETS; each++) {
      ledger.set(word(each), (long) each << 32 | (limitMicros / BUCKETS + 1));
    }
    ledger.set(CLOCK_WORD, 0);
    ledger.set(MARGIN_WORD, 0);
  }

  private long savedClockNanos() {
    long nanos = ledger.get(CLOCK_WORD) * 1_000_000;
    for (int word = FIRST_BUCKET_WORD; word < WORDS; word++) {
      nanos = Math.max(nanos, (ledger.get(word) >>> 32) * BUCKET_NANOS);
    }
    return nanos;
  }

  private void saveClock() {
    ledger.set(CLOCK_WORD, clockNanos / 1_000_000);
  }

  private void add(long micros) {
    ledger.set(word(bucket), bucket << 32 | Math.min(spent(bucket) + micros, 0xFFFF_FFFFL));
  }

  private long sum(long newest, int buckets) {
    long micros = 0;
    for (long each = Math.max(0, newest - buckets + 1); each <= newest; each++) {
      micros += spent(each);
    }
    return micros;
  }

  private long spent(long number) {
    long entry = ledger.get(word(number));
    return entry >>> 32 == number ? entry & 0xFFFF_FFFFL : 0;
  }

  private static int word(long number) {
    return FIRST_BUCKET_WORD + (int) (number % BUCKETS);
  }

  private static long micros(long nanos) {
    return (nanos + 999) / 1000;
  }
}
