package starling.fusion;

/** One sensor's values at one step, as a reused record. Arrays are indexed by the model's axes. */
public final class Reading {
  /** The values; only those of {@link #axes} mean anything. */
  public final double[] values;

  /** The noise covariance, axes by axes; 0 on the diagonal where it is unknown. */
  public final double[] covariance;

  /** The id of the node that took it. */
  public int origin;

  /** The sensor's place among that node's sensors. */
  public int sensor;

  /**
   * The receiving node's own number for that sensor, from 0 to below {@link NodeSpec#maxSources}.
   */
  public int source;

  /** How many steps before the present one it was taken. */
  public int age;

  /** How many more times it may be relayed. */
  public int relays;

  /** Bit a is set if axis a has a value. */
  public int axes;

  /** Whether the covariance came with the reading, and not from the network file. */
  public boolean varying;

  /** The sensor's {@link SensorSpec#rows}. */
  public double[] rows = {};

  /** An empty reading for a model of so many axes. */
  public Reading(int axisCount) {
    values = new double[axisCount];
    covariance = new double[axisCount * axisCount];
  }

  /** Whether an axis has a value. */
  public boolean has(int axis) {
    return (axes >> axis & 1) != 0;
  }

  /** The variance on an axis; 0 if unknown. */
  public double variance(int axis) {
    return covariance[axis * values.length + axis];
  }

  /** Changes the variance on an axis, and keeps its correlation with the others. */
  public void setVariance(int axis, double variance) {
    int n = values.length;
    double before = variance(axis);
    if (variance == before) {
      return;
    }
    double factor = before > 0 ? Math.sqrt(variance / before) : 0;
    for (int other = 0; other < n; other++) {
      covariance[axis * n + other] *= factor;
      covariance[other * n + axis] *= factor;
    }
    covariance[axis * n + axis] = variance;
  }

  /** Fills in what the network file says of its sensor. */
  public void describe(SensorSpec spec) {
    rows = spec.rows();
    if (!varying) {
      System.arraycopy(spec.covariance(), 0, covariance, 0, covariance.length);
    }
  }

  /** Becomes a copy of another reading. */
  public void set(Reading other) {
    System.arraycopy(other.values, 0, values, 0, values.length);
    System.arraycopy(other.covariance, 0, covariance, 0, covariance.length);
    origin = other.origin;
    sensor = other.sensor;
    source = other.source;
    age = other.age;
    relays = other.relays;
    axes = other.axes;
    varying = other.varying;
    rows = other.rows;
  }
}
