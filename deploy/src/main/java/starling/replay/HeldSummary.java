package starling.replay;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import starling.filter.Angles;
import starling.fusion.trust.Verdict;
import starling.node.StepResult;

/**
 * The readings of a replay that were held back, and how far off they were. The estimate leaves such
 * a reading out or follows it late, though a short peak of gas may be the event that matters.
 */
public final class HeldSummary implements ReplayListener {
  private static final int LARGEST_SHOWN = 3;

  private record Key(int node, long step, int sensor, int axis) {}

  private record Held(Key key, double value, double estimate, double distance, Verdict fate) {}

  private final Replay replay;
  private final double[][] estimates;
  private final Map<Key, Held> waiting = new HashMap<>();
  private final List<List<Held>> largest = new ArrayList<>();
  private final long[] counts;

  /** A summary of nothing yet. */
  public HeldSummary(Replay replay) {
    this.replay = replay;
    counts = new long[replay.axes().size()];
    estimates = new double[replay.ids().size()][counts.length];
    replay.axes().forEach(axis -> largest.add(new ArrayList<>()));
  }

  @Override
  public void onStep(int node, StepResult result) {
    for (int axis = 0; axis < counts.length; axis++) {
      double value = result.values[axis];
      estimates[node][axis] = Double.isNaN(value) ? estimates[node][axis] : value;
    }
  }

  @Override
  public void onReading(int node, long step, int sensor, int axis, double value, Verdict verdict) {
    if (replay.network().node(replay.ids().get(node)).sensors().get(sensor).spec().isPartial()) {
      // A range or a bearing cannot be compared with the estimate of an axis.
      return;
    }
    if (verdict == Verdict.HELD) {
      Key key = new Key(node, step, sensor, axis);
      waiting.put(key, held(key, value, verdict));
    } else if (verdict == Verdict.RELEASED || verdict == Verdict.DROPPED) {
      Key key = new Key(node, step, sensor, axis);
      Held was = waiting.remove(key);
      rank(
          was == null
              ? held(key, value, verdict)
              : new Held(key, was.value, was.estimate, was.distance, verdict));
    }
  }

  private Held held(Key key, double value, Verdict fate) {
    double estimate = estimates[key.node][key.axis];
    boolean angle = replay.network().subject().isAngle(key.axis);
    double distance = Math.abs(angle ? Angles.unwrap(value - estimate, 0) : value - estimate);
    return new Held(key, angle ? Angles.wrap(value) : value, estimate, distance, fate);
  }

  private void rank(Held held) {
    List<Held> ofAxis = largest.get(held.key.axis);
    counts[held.key.axis]++;
    ofAxis.add(held);
    ofAxis.sort(Comparator.comparingDouble(Held::distance).reversed());
    if (ofAxis.size() > LARGEST_SHOWN) {
      ofAxis.remove(LARGEST_SHOWN);
    }
  }

  /** After the last step, a line for each axis of which anything was held. */
  public List<String> lines() {
    waiting.values().stream()
        .sorted(Comparator.comparingLong(held -> held.key.step))
        .forEach(this::rank);
    waiting.clear();
    List<String> lines = new ArrayList<>();
    for (int axis = 0; axis < counts.length; axis++) {
      if (counts[axis] > 0) {
        lines.add(
            "%s: %d %s held back as a possible spike; the furthest from the estimate: %s"
                .formatted(
                    replay.axes().get(axis),
                    counts[axis],
                    counts[axis] == 1 ? "value was" : "values were each",
                    String.join("; ", largest.get(axis).stream().map(this::describe).toList())));
      }
    }
    return lines;
  }

  private String describe(Held held) {
    String node =
        replay.ids().size() > 1 ? " from node " + replay.log().nodes().get(held.key.node) : "";
    String fate =
        held.fate == Verdict.DROPPED
            ? "dropped"
            : held.fate == Verdict.RELEASED ? "followed late" : "undecided";
    return "%s%s at %s against %s, %s"
        .formatted(
            round(held.value),
            node,
            replay.log().timeText(held.key.step),
            round(held.estimate),
            fate);
  }

  private static String round(double value) {
    return new BigDecimal(value).round(new MathContext(5)).stripTrailingZeros().toPlainString();
  }
}
