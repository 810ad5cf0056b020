package starling.simulation;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import starling.fusion.SensorSpec;
import starling.fusion.Subject;
import starling.node.SensorPlan;
import starling.settings.Section;

/**
 * What a sensor is really like.
 *
 * @param position of its node; may be empty
 * @param axes that it measures, in the order of its channels
 * @param rows its own H, as in {@link SensorSpec}
 * @param noise over its channels; or over range and bearing, for a sighting
 * @param drift of its bias; null if it has none
 */
record TrueSensor(
    double[] position,
    int[] axes,
    double[] rows,
    boolean sighting,
    Gaussian noise,
    TrueBiases.@Nullable Drift drift) {
  static final String KEY = "true_noise";

  /** For a sensor of which the file says nothing better. */
  private static final double USUAL_NOISE = 0.1;

  static TrueSensor read(
      Section table, SensorPlan plan, double[] position, Subject subject, Consumer<String> notes) {
    SensorSpec spec = plan.spec();
    if (plan.driver().equals(SimulatedDriver.SIGHTING)) {
      double range = table.table(SimulatedDriver.RANGE).number(KEY, 0);
      double bearing = table.table(SimulatedDriver.BEARING).number(KEY, 0);
      Gaussian noise = new Gaussian(new double[] {range * range, 0, 0, bearing * bearing});
      return new TrueSensor(position, plan.axes(), spec.rows(), true, noise, null);
    }
    int[] axes = plan.axes();
    int n = axes.length;
    List<String> names = subject.axes();
    double[] covariance = new double[n * n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n && !table.has(KEY); j++) {
        covariance[i * n + j] = spec.covariance()[axes[i] * names.size() + axes[j]];
      }
      if (table.has(KEY)) {
        boolean perAxis = table.hasTable(KEY);
        Section from = perAxis ? table.table(KEY) : table;
        double noise = from.number(perAxis ? names.get(axes[i]) : KEY, 0, 0, 1e15);
        covariance[i * n + i] = noise * noise;
      } else if (covariance[i * n + i] == 0) {
        double noise = Math.max(USUAL_NOISE, spec.resolution()[axes[i]]);
        covariance[i * n + i] = noise * noise;
        notes.accept(
            "a sensor of %s states no noise, and is simulated with %s; noise or %s changes that"
                .formatted(names.get(axes[i]), noise, KEY));
      }
    }
    return new TrueSensor(
        position,
        axes,
        spec.rows(),
        false,
        new Gaussian(covariance),
        TrueBiases.Drift.read(table, spec.bias()));
  }
}
