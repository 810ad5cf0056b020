package starling.input;

/** Every limit on a file that a user supplies. Input past one is refused, naming the limit. */
public final class FileLimits {
  /** A network file or a key. */
  public static final int TEXT_FILE_CHARS = 4 << 20;

  /** Nodes in a network file. */
  public static final int NETWORK_NODES = 4096;

  /** Neighbours of one node. Each costs every step some time and the node some memory. */
  public static final int NEIGHBOURS = 255;

  /** Brackets within brackets, or parts of a dotted key, in a network file or a JSON line. */
  public static final int NESTING = 32;

  /** One line of a table, or one row that spans lines inside quotes. */
  public static final int LINE_CHARS = 1 << 18;

  public static final int COLUMNS = 4096;

  /** Lines searched for the header. */
  public static final int HEAD_LINES = 500;

  /** Rows times columns of a table held in memory: a recording, a layout or a track. */
  public static final int TABLE_CELLS = 2_000_000;

  /** Rows times (value columns + 2) of a log that has to be sorted in memory. */
  public static final int SORTED_CELLS = 60_000_000;

  public static final int LOG_NODES = 1000;

  /** Characters in a node's label. */
  public static final int LABEL_CHARS = 200;

  /** From the first time in a log to the last. */
  public static final int LOG_SPAN_YEARS = 100;

  public static final long LOG_STEPS = 1_000_000_000L;

  /** Steps with no row that a log may hold, beyond {@link #EMPTY_STEPS_PER_ROW} for each row. */
  public static final long EMPTY_STEPS = 10_000_000L;

  public static final int EMPTY_STEPS_PER_ROW = 10;

  /** What is copied to a temporary file from a pipe, or from a log that is not CSV. */
  public static final long SPOOL_BYTES = 8L << 30;

  private FileLimits() {}
}
