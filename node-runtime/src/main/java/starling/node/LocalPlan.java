package starling.node;

import java.util.List;
import starling.fusion.SensorSpec;

/**
 * A node's part in {@code model.local}.
 *
 * @param axes bit a is set if axis a is local
 * @param periodNanos the model's period, which a replay's schedule does not keep to
 * @param predictors for each axis, the other nodes' sensors that predict it here; none if shared
 */
public record LocalPlan(int axes, long periodNanos, List<List<SensorSpec>> predictors) {
  /** The most sensors that predict one axis. Time and memory grow with their cube and square. */
  public static final int MAX_PREDICTORS = 15;

  /** For a node whose axes are all shared. */
  public static final LocalPlan NONE = new LocalPlan(0, 1, List.of());

  /** Whether an axis is local. */
  public boolean has(int axis) {
    return (axes >> axis & 1) != 0;
  }
}
