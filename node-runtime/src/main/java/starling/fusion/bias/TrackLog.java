package starling.fusion.bias;

import java.nio.ByteBuffer;

/**
 * A member's recent steps, as it sends them to the centre in round 1, after the usual head:
 *
 * <pre>
 * | epoch 8 | newest 8 | count 1 | count entries, oldest first |
 * entry:  | 1 | x, n doubles |   or   | 0 | the stacked readings as doubles, NaN if missing |
 * </pre>
 *
 * The epoch is the step at which the member's filter started, and entries are numbered from 0
 * there. An entry is the filter's estimate wherever the centre can work the readings out from that.
 */
final class TrackLog {
  /** For how many steps an entry is sent again if the centre has not confirmed it. */
  static final int STEPS = 8;

  private static final int HEAD_BYTES = 2 * Long.BYTES + 1;
  private static final double LARGEST = 1e100;

  long epoch;

  /** The newest entry's number; -1 if there is none. */
  long newest = -1;

  /** How many entries {@link #read} found. */
  int count;

  private final int states;
  private final int readings;
  private final boolean[] tracks = new boolean[STEPS];
  private final double[][] entries;

  TrackLog(int states, int readings) {
    this.states = states;
    this.readings = readings;
    entries = new double[STEPS][Math.max(states, readings)];
  }

  static int bytes(int states, int readings) {
    return HEAD_BYTES + STEPS * (1 + Double.BYTES * Math.max(states, readings));
  }

  void append(boolean track, double[] numbers) {
    int slot = slot(++newest);
    tracks[slot] = track;
    System.arraycopy(numbers, 0, entries[slot], 0, length(slot));
  }

  boolean isTrack(long number) {
    return tracks[slot(number)];
  }

  double[] entry(long number) {
    return entries[slot(number)];
  }

  /** Writes the newest entries, as many of those wanted as there are. */
  void write(ByteBuffer out, int wanted) {
    int sent = (int) Math.min(Math.min(wanted, STEPS), newest + 1);
    out.putLong(epoch).putLong(newest).put((byte) sent);
    for (long number = newest - sent + 1; number <= newest; number++) {
      int slot = slot(number);
      out.put((byte) (tracks[slot] ? 1 : 0));
      for (int i = 0; i < length(slot); i++) {
        out.putDouble(entries[slot][i]);
      }
    }
  }

  /** Becomes what a payload says; false if that is not all there and sane. */
  boolean read(ByteBuffer in) {
    if (in.remaining() < HEAD_BYTES) {
      return false;
    }
    epoch = in.getLong();
    newest = in.getLong();
    count = in.get();
    boolean sane = count >= 1 && count <= STEPS && newest >= count - 1 && newest < 1L << 62;
    for (long number = newest - count + 1; sane && number <= newest; number++) {
      int slot = slot(number);
      int kind = in.hasRemaining() ? in.get() : -1;
      tracks[slot] = kind == 1;
      sane = (kind == 0 || kind == 1) && in.remaining() >= length(slot) * Double.BYTES;
      for (int i = 0; sane && i < length(slot); i++) {
        entries[slot][i] = in.getDouble();
        sane =
            Math.abs(entries[slot][i]) <= LARGEST || (kind == 0 && Double.isNaN(entries[slot][i]));
      }
    }
    return sane;
  }

  private int length(int slot) {
    return tracks[slot] ? states : readings;
  }

  private static int slot(long number) {
    return (int) (number % STEPS);
  }
}
