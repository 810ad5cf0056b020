package starling.fusion.kalman;

import java.nio.ByteBuffer;

/**
 * How recent the readings behind an estimate are, and from how many nodes. A payload starts with
 * it, as an age (2 bytes) and a count (1 byte).
 */
public final class Freshness {
  /** Its size on the wire. */
  public static final int BYTES = 3;

  private static final int NEVER = 0xFFFF;
  private static final int MOST_SOURCES_SENT = 0xFF;

  private int age = NEVER;
  private int ageWithout = NEVER;
  private int sources;

  /** Steps since a reading last went in. */
  public int age() {
    return age;
  }

  /** The nodes whose readings went into this step; after several rounds, at least so many. */
  public int sources() {
    return sources;
  }

  /** Whether anything has ever gone in. */
  public boolean started() {
    return age != NEVER;
  }

  /** Counts a prior as a reading of the step before. */
  public void notePrior() {
    age = 0;
  }

  /** Starts a step with readings from so many nodes at hand. */
  public void startStep(int sourcesAtHand) {
    sources = sourcesAtHand;
    ageWithout = age < NEVER - 1 ? age + 1 : age;
    age = sources > 0 ? 0 : ageWithout;
  }

  /** The readings that started this step are not to be used after all. */
  public void withdrawReadings() {
    sources = 0;
    age = ageWithout;
  }

  /** Takes in another's, whose sources are other nodes if {@code disjoint}, or may be the same. */
  public void merge(Freshness other, boolean disjoint) {
    age = Math.min(age, other.age);
    sources = disjoint ? sources + other.sources : Math.max(sources, other.sources);
  }

  /** Becomes a copy of another. */
  public void set(Freshness other) {
    age = other.age;
    sources = other.sources;
  }

  /** As before any reading. */
  public void reset() {
    age = NEVER;
    sources = 0;
  }

  /** Writes it. */
  public void write(ByteBuffer out) {
    out.putShort((short) age).put((byte) Math.min(sources, MOST_SOURCES_SENT));
  }

  /** Reads it; false if it is not all there. */
  public boolean read(ByteBuffer in) {
    if (in.remaining() < BYTES) {
      return false;
    }
    age = in.getShort() & 0xFFFF;
    sources = in.get() & 0xFF;
    return true;
  }
}
