package starling.problem;

/**
 * What a problem is and whom it is about. It packs into an int, which the node's thread can hand on
 * without allocating.
 *
 * @param node the node that it is about, which need not be the one that reports it
 * @param sensor numbered from 0, or {@link #NO_SENSOR}
 */
public record ProblemKey(ProblemCode code, int node, int sensor) {
  /** For a problem that is not about one sensor. */
  public static final int NO_SENSOR = -1;

  private static final ProblemCode[] CODES = ProblemCode.values();

  static int pack(ProblemCode code, int node, int sensor) {
    return code.ordinal() << 24 | (sensor + 1) << 16 | (node & 0xFFFF);
  }

  /** Whether this release knows the code of a packed key, which may come from a recording. */
  public static boolean isKnown(int packed) {
    return packed >>> 24 < CODES.length;
  }

  /** The key that an int stands for. */
  public static ProblemKey of(int packed) {
    return new ProblemKey(codeOf(packed), nodeOf(packed), sensorOf(packed));
  }

  static ProblemCode codeOf(int packed) {
    return CODES[packed >>> 24];
  }

  static int nodeOf(int packed) {
    return packed & 0xFFFF;
  }

  static int sensorOf(int packed) {
    return (packed >> 16 & 0xFF) - 1;
  }

  /** What is wrong, and what to do. */
  public String describe(String text) {
    return code.describe(Integer.toString(node), sensor, text);
  }
}
