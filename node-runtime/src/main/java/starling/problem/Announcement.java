package starling.problem;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a node tells its neighbours of its own problems, in a long: the low half has a bit for each
 * {@link ProblemCode#isAnnounced announced code}, and the high half one for each alert that fires.
 */
public final class Announcement {
  private static final ProblemCode[] CODES = ProblemCode.values();

  private Announcement() {}

  /**
   * The bits for a list. It allocates nothing.
   *
   * @param unjudged the node's id if others cannot see that its sensors are stuck; otherwise -1
   */
  public static long of(ProblemList list, int unjudged) {
    long bits = 0;
    for (int i = 0; i < list.size(); i++) {
      if (list.get(i).started()) {
        int key = list.get(i).key();
        ProblemCode code = ProblemKey.codeOf(key);
        boolean stuck = code == ProblemCode.SENSOR_STUCK && ProblemKey.nodeOf(key) == unjudged;
        bits |= code.isAnnounced() || stuck ? 1L << code.ordinal() : 0;
        bits |= code == ProblemCode.ALERT ? 1L << (Integer.SIZE + ProblemKey.sensorOf(key)) : 0;
      }
    }
    return bits;
  }

  /** The codes in some bits. */
  public static List<ProblemCode> codes(long bits) {
    return Arrays.stream(CODES).filter(code -> (bits >> code.ordinal() & 1) != 0).toList();
  }

  /** The places, in the network file, of the alerts in some bits. */
  public static IntStream alerts(long bits) {
    return IntStream.range(0, Integer.SIZE).filter(i -> (bits >>> (Integer.SIZE + i) & 1) != 0);
  }
}
