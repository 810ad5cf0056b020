package starling.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import starling.filter.Angles;

/**
 * How one node's sensor did on one axis: counts, its distance from the estimate, and a timeline.
 */
final class SensorHealth {
  static final List<String> HEADER =
      List.of("Node", "Steps read", "Rejected", "Longest gap (steps)", "Mean offset", "Scatter");

  private static final int COLUMNS = 160;
  private static final int UNCHANGED_RUN = 30;

  private final String label;
  private final long steps;
  private final boolean angle;
  private final int[] used;
  private final int[] rejected;
  private final boolean[] unchanged;
  private long stepsRead;
  private long lastStep = -1;
  private long longestGap;
  private double lastValue = Double.NaN;
  private boolean lastUsed;
  private int run;
  private long compared;
  private double meanOffset;
  private double offsetSquares;
  long readings;
  long rejections;

  SensorHealth(String label, long steps, boolean angle) {
    this.label = label;
    this.steps = steps;
    this.angle = angle;
    used = new int[(int) Math.min(steps, COLUMNS)];
    rejected = new int[used.length];
    unchanged = new boolean[used.length];
  }

  static Map<String, String> legend() {
    Map<String, String> keys = new LinkedHashMap<>();
    keys.put("in use", "area good");
    keys.put("a fifth or more rejected", "area bad");
    keys.put("the same value " + UNCHANGED_RUN + " times or more", "area warn");
    keys.put("no readings", "area none");
    return keys;
  }

  /** A reading came. The trust layer may take some steps to judge it. */
  void heard(long step, double value, boolean usedAtOnce) {
    readings++;
    run = value == lastValue ? run + 1 : 1;
    unchanged[column(step)] |= run >= UNCHANGED_RUN;
    lastValue = value;
    lastUsed = usedAtOnce;
    if (step > lastStep) {
      longestGap = Math.max(longestGap, step - lastStep - 1);
      lastStep = step;
      stepsRead++;
    }
  }

  void judged(long step, boolean isRejected) {
    (isRejected ? rejected : used)[column(step)]++;
    rejections += isRejected ? 1 : 0;
  }

  private int column(long step) {
    return (int) (step * used.length / steps);
  }

  /** Compares the step's reading, if it was used, with the node's estimate (Welford's method). */
  void estimate(long step, double value) {
    if (step == lastStep && lastUsed && Double.isFinite(value)) {
      double offset = (angle ? Angles.unwrap(lastValue, value) : lastValue) - value;
      double change = offset - meanOffset;
      meanOffset += change / ++compared;
      offsetSquares += change * (offset - meanOffset);
    }
  }

  /** Steps in which the sensor gave nothing of use. */
  long trouble() {
    return steps - stepsRead + rejections;
  }

  Page.Row row() {
    return new Page.Row(
        List.of(
            label,
            Text.percent(stepsRead, steps),
            Text.count(rejections),
            Text.count(Math.max(longestGap, steps - lastStep - 1)),
            Text.number(compared > 0 ? meanOffset : Double.NaN),
            Text.number(compared > 1 ? Math.sqrt(offsetSquares / (compared - 1)) : Double.NaN)),
        strip());
  }

  private String strip() {
    StringBuilder svg = new StringBuilder("<svg class=\"strip\" aria-hidden=\"true\"");
    svg.append(" preserveAspectRatio=\"none\" viewBox=\"0 0 " + used.length + " 1\">");
    int from = 0;
    for (int to = 1; to <= used.length; to++) {
      if (to == used.length || !style(to).equals(style(from))) {
        svg.append(
            "<path class=\"area "
                + style(from)
                + "\" d=\"M"
                + from
                + " 0H"
                + to
                + "V1H"
                + from
                + "\"/>");
        from = to;
      }
    }
    return svg.append("</svg>").toString();
  }

  private String style(int column) {
    if (used[column] + rejected[column] == 0) {
      return "none";
    }
    return 4L * rejected[column] >= used[column] ? "bad" : unchanged[column] ? "warn" : "good";
  }
}
