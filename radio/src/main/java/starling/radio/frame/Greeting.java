package starling.radio.frame;

import java.nio.ByteBuffer;

/**
 * The payload of a greeting, as a reused record.
 *
 * <pre>
 * fingerprint 4 | period in ms 4 | flags 1 | [UTC minus network time in ns 8] | nonce 4
 *   | count 1 | ids challenged, 2 each | count 1 | nonces answered, 4 each | [news 8]
 * </pre>
 *
 * With the flag for it, the lowest 12 bits of the UTC field are its age in minutes. A node that
 * does not know the flag reads a time that is 4 us out.
 */
final class Greeting {
  /** The most ids, and the most answers, in one greeting. */
  static final int MAX_ENTRIES = 32;

  static final int ID_BYTES = 2;
  static final int ANSWER_BYTES = 4;

  private static final int FIXED_BYTES = 15;
  private static final int HAS_UTC = 1;
  private static final int CHALLENGES_ALL = 2;
  private static final int HAS_UTC_AGE = 4;
  private static final int HAS_NEWS = 8;
  private static final long AGE_MASK = 0xFFF;
  private static final long MINUTE_NANOS = 60_000_000_000L;

  final int[] challenged = new int[MAX_ENTRIES];
  final int[] answers = new int[MAX_ENTRIES];
  int fingerprint;
  int periodMillis;
  boolean hasUtc;
  long utcOffsetNanos;
  long utcAgeNanos;
  long news;

  /** False if the sender has news, and had no room for it. */
  boolean newsKnown;

  int nonce;
  boolean challengesAll;
  int challengedCount;
  int answerCount;

  int bytes() {
    return FIXED_BYTES
        + (hasUtc ? Long.BYTES : 0)
        + ID_BYTES * challengedCount
        + ANSWER_BYTES * answerCount;
  }

  boolean challenges(int id) {
    for (int i = 0; i < challengedCount; i++) {
      if (challenged[i] == id) {
        return true;
      }
    }
    return challengesAll;
  }

  void write(ByteBuffer out) {
    out.putInt(fingerprint).putInt(periodMillis);
    out.put(
        (byte)
            ((hasUtc ? HAS_UTC | HAS_UTC_AGE : 0)
                | (challengesAll ? CHALLENGES_ALL : 0)
                | (news != 0 ? HAS_NEWS : 0)));
    if (hasUtc) {
      // Rounded up, so that a time which comes back round a loop of nodes never seems newer.
      long minutes = Math.min((utcAgeNanos + MINUTE_NANOS - 1) / MINUTE_NANOS, AGE_MASK);
      out.putLong((utcOffsetNanos & ~AGE_MASK) | minutes);
    }
    out.putInt(nonce).put((byte) challengedCount);
    for (int i = 0; i < challengedCount; i++) {
      out.putShort((short) challenged[i]);
    }
    out.put((byte) answerCount);
    for (int i = 0; i < answerCount; i++) {
      out.putInt(answers[i]);
    }
    if (news != 0 && out.remaining() >= Long.BYTES) {
      out.putLong(news);
    }
  }

  /** False if the payload is not a greeting. Bytes after it are left for later versions. */
  boolean read(ByteBuffer in) {
    int available = in.remaining();
    if (available < FIXED_BYTES) {
      return false;
    }
    fingerprint = in.getInt();
    periodMillis = in.getInt();
    int flags = in.get();
    hasUtc = (flags & HAS_UTC) != 0;
    challengesAll = (flags & CHALLENGES_ALL) != 0;
    challengedCount = 0;
    answerCount = 0;
    if (available < bytes()) {
      return false;
    }
    long utc = hasUtc ? in.getLong() : 0;
    long minutes = (flags & HAS_UTC_AGE) != 0 ? utc & AGE_MASK : 0;
    utcOffsetNanos = utc - minutes;
    utcAgeNanos = minutes * MINUTE_NANOS;
    nonce = in.getInt();
    challengedCount = in.get() & 0xFF;
    if (challengedCount > MAX_ENTRIES || available < bytes()) {
      return false;
    }
    for (int i = 0; i < challengedCount; i++) {
      challenged[i] = in.getShort() & 0xFFFF;
    }
    answerCount = in.get() & 0xFF;
    if (answerCount > MAX_ENTRIES || available < bytes()) {
      return false;
    }
    for (int i = 0; i < answerCount; i++) {
      answers[i] = in.getInt();
    }
    boolean hasNews = (flags & HAS_NEWS) != 0;
    newsKnown = !hasNews || in.remaining() >= Long.BYTES;
    news = hasNews && newsKnown ? in.getLong() : 0;
    return true;
  }
}
