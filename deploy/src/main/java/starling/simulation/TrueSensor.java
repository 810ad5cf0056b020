package starling.simulation;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import starling.fusion.SensorSpec;
import starling.fusion.Subject;
import starling.node.SensorPlan;
import starling.sensor.Viewpoint;
import starling.settings.Section;

/**
 * What a sensor is really like.
 *
 * @param position of its node; may be empty
 * @param axes that it measures, in the order of its channels
 * @param rows its own H, as in {@link SensorSpec}
 * @param viewpoint null unless it reads a range or a bearing
 * @param noise over its channels; or over range and bearing, for a sighting
 * @param drift of its bias; null if it has none
 */
record TrueSensor(
    double[] position,
    int[] axes,
    double[] rows,
    @Nullable Viewpoint viewpoint,
    Gaussian noise,
    TrueBiases.@Nullable Drift drift) {
  static final String KEY = "true_noise";

  /** For a sensor of which the file says nothing better. */
  private static final double USUAL_NOISE = 0.1;

  /** Whether it reads a range or a bearing, which its driver's own code then works on. */
  boolean sighting() {
    return viewpoint != null;
  }

  /** Its viewpoint with its true noise, where it has any, and no further than a sensing range. */
  Optional<Viewpoint> trueViewpoint(double sensingRange) {
    return Optional.ofNullable(viewpoint)
        .map(
            from ->
                new Viewpoint(
                    from.kind(),
                    from.x(),
                    from.y(),
                    from.height(),
                    from.facing(),
                    from.cone(),
                    Math.min(from.reach(), sensingRange),
                    noise.deviation(0) > 0 ? noise.deviation(0) : from.rangeSd(),
                    noise.deviation(1) > 0 ? Math.toRadians(noise.deviation(1)) : from.bearingSd(),
                    true));
  }

  static TrueSensor read(
      Section table, SensorPlan plan, double[] position, Subject subject, Consumer<String> notes) {
    SensorSpec spec = plan.spec();
    Viewpoint viewpoint = plan.setup().viewpoint().orElse(null);
    if (viewpoint != null) {
      double range = SimulatedDriver.trueNoise(table, SimulatedDriver.RANGE);
      double bearing = SimulatedDriver.trueNoise(table, SimulatedDriver.BEARING);
      Gaussian noise = new Gaussian(new double[] {range * range, 0, 0, bearing * bearing});
      double[] place = position.length > 0 ? position : new double[] {viewpoint.x(), viewpoint.y()};
      return new TrueSensor(place, plan.axes(), spec.rows(), viewpoint, noise, null);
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
        null,
        new Gaussian(covariance),
        TrueBiases.Drift.read(table, spec.bias()));
  }
}
