package starling.node;

import java.util.Set;

/**
 * One [[alert]] table.
 *
 * @param index its place among the file's alerts
 * @param text what it says while it fires
 * @param above whether it fires above the limit, or else below
 * @param steps for how many steps after the first the value must be beyond the limit
 * @param hysteresis how far back from the limit the value must come to clear it
 * @param nodes the nodes that watch it; empty for all
 * @param pin the GPIO that it drives, or {@link #NO_PIN}
 */
public record AlertRule(
    int index,
    String name,
    String text,
    int axis,
    boolean above,
    double limit,
    long steps,
    double hysteresis,
    Set<Integer> nodes,
    int pin,
    boolean activeLow) {

  /** For an alert that drives nothing. */
  public static final int NO_PIN = -1;

  /** The most alerts in a file: a greeting has a bit for each. */
  public static final int MAX_ALERTS = Integer.SIZE;

  /** Whether a node watches it. */
  public boolean appliesTo(int node) {
    return nodes.isEmpty() || nodes.contains(node);
  }
}
