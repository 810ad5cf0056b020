package starling.radio.frame;

import java.nio.ByteBuffer;

/**
 * The payload of a greeting, as a reused record.
 *
 * <pre>
 * fingerprint 4 | period in ms 4 | flags 1 | [UTC minus network time in ns 8] | nonce 4
 *   | count 1 | ids challenged, 2 each | count 1 | nonces answered, 4 each
 * </pre>
 */
final class Greeting {
  /** The most ids, and the most answers, in one greeting. */
  static final int MAX_ENTRIES = 32;

  static final int ID_BYTES = 2;
  static final int ANSWER_BYTES = 4;

  private static final int FIXED_BYTES = 15;
  private static final int HAS_UTC = 1;
  private static final int CHALLENGES_ALL = 2;

  final int[] challenged = new int[MAX_ENTRIES];
  final int[] answers = new int[MAX_ENTRIES];
  int fingerprint;
  int periodMillis;
  boolean hasUtc;
  long utcOffsetNanos;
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
    out.put((byte) ((hasUtc ? HAS_UTC : 0) | (challengesAll ? CHALLENGES_ALL : 0)));
    if (hasUtc) {
      out.putLong(utcOffsetNanos);
    }
    out.putInt(nonce).put((byte) challengedCount);
    for (int i = 0; i < challengedCount; i++) {
      out.putShort((short) challenged[i]);
    }
    out.put((byte) answerCount);
    for (int i = 0; i < answerCount; i++) {
      out.putInt(answers[i]);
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
    utcOffsetNanos = hasUtc ? in.getLong() : 0;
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
    return true;
  }
}
