package starling.replay;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import starling.filter.Angles;
import starling.filter.UfirFilter;
import starling.fusion.Subject;
import starling.node.SensorPlan;
import starling.sensor.Channel;
import starling.sensor.Sample;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.sensor.Viewpoint;

/** Averages a sensor over the log's rows in each step, as a chip faster than the period is. */
final class StepMean implements SensorSetup, Sensor {
  private final SensorPlan plan;
  private final Subject subject;
  private final int n;
  private final boolean bearing;
  private final Sample row;
  private final double[] means;
  private final int[] counts;
  private final boolean[] unusable;
  private final double[] covarianceSum;
  private @Nullable Sensor inner;
  private long merged;
  private long skipped;

  StepMean(SensorPlan plan, Subject subject) {
    this.plan = plan;
    this.subject = subject;
    n = plan.axes().length;
    bearing =
        plan.setup().viewpoint().filter(from -> from.kind() == Viewpoint.Kind.BEARING).isPresent();
    row = new Sample(n);
    means = new double[n];
    counts = new int[n];
    unusable = new boolean[n];
    covarianceSum = new double[n * n];
  }

  /** The sensor's plan, with this in front of it. */
  SensorPlan plan() {
    return new SensorPlan(
        plan.driver(), this, plan.spec(), plan.axes(), plan.scales(), plan.offsets());
  }

  /** Takes the row that the log's driver shows. */
  void takeRow(long step) {
    row.clear();
    Objects.requireNonNull(inner).sample(step, 0, row);
    for (int i = 0; i < n; i++) {
      if (!row.has(i)) {
        continue;
      }
      if (!(Math.abs(row.value(i)) <= UfirFilter.MAX_READING)) {
        skipped += unusable[i] ? 1 : 0;
        unusable[i] = true;
        continue;
      }
      double change = row.value(i) - means[i];
      if (counts[i] > 0 && (bearing || subject.isAngle(plan.axes()[i]))) {
        change = Angles.unwrap(change * plan.scales()[i], 0) / plan.scales()[i];
      }
      merged += counts[i] > 0 ? 1 : 0;
      means[i] += change / ++counts[i];
      for (int j = 0; j < n; j++) {
        covarianceSum[i * n + j] += row.covariance(i, j);
      }
    }
  }

  @Override
  public void sample(long step, long nowNanos, Sample out) {
    for (int i = 0; i < n; i++) {
      if (counts[i] > 0) {
        out.set(i, means[i]);
        skipped += unusable[i] ? 1 : 0;
        for (int j = 0; j <= i; j++) {
          out.setCovariance(i, j, covarianceSum[i * n + j] / counts[i] / counts[i]);
        }
      } else if (unusable[i]) {
        out.set(i, Double.NaN);
      }
    }
    Arrays.fill(means, 0);
    Arrays.fill(counts, 0);
    Arrays.fill(unusable, false);
    Arrays.fill(covarianceSum, 0);
  }

  /** How many values were averaged into another of the same step. */
  long merged() {
    return merged;
  }

  /** How many unusable values shared a step with another value, and so never reached the node. */
  long skipped() {
    return skipped;
  }

  @Override
  public List<Channel> channels() {
    return plan.setup().channels();
  }

  @Override
  public Sensor open(SensorContext context) {
    inner = plan.setup().open(context);
    return this;
  }
}
