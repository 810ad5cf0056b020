package starling.fusion;

import org.jspecify.annotations.Nullable;
import starling.filter.Model;
import starling.sensor.Viewpoint;

/**
 * What every node knows of one sensor, from the network file. Noise that does not vary is looked up
 * here and never sent. Arrays are indexed by the model's axes, and are not to be changed.
 *
 * @param index the sensor's place among its node's sensors, from 0
 * @param axes bit a is set if it measures axis a
 * @param covariance of its noise, axes by axes; 0 on the diagonal where none is stated
 * @param resolution the smallest change that it shows on each axis; 0 if unknown
 * @param varying whether each reading brings its own covariance
 * @param trusted whether it is never outvoted
 * @param rows its own H, axes by states; empty if it reads the axes as the model has them
 * @param bias how its error wanders; null if it has no bias model
 * @param viewpoint where it watches a target from; null unless it gives a range or a bearing
 * @param holdsValues whether it repeats its last value by design, and so is never taken for stuck
 */
public record SensorSpec(
    int node,
    int index,
    int axes,
    double[] covariance,
    double[] resolution,
    boolean varying,
    boolean trusted,
    double[] rows,
    @Nullable BiasModel bias,
    @Nullable Viewpoint viewpoint,
    boolean holdsValues) {
  /** A sensor that has no viewpoint, and reads each value afresh. */
  public SensorSpec(
      int node,
      int index,
      int axes,
      double[] covariance,
      double[] resolution,
      boolean varying,
      boolean trusted,
      double[] rows,
      @Nullable BiasModel bias) {
    this(node, index, axes, covariance, resolution, varying, trusted, rows, bias, null, false);
  }

  /** Whether its one value, which travels as x, is a range or a bearing of the target. */
  public boolean isPartial() {
    return viewpoint != null && viewpoint.isPartial();
  }

  /**
   * A sensor of every axis that the network file does not list, with a noise of this covariance.
   */
  public static SensorSpec unlisted(double[] covariance, boolean varying) {
    double[] none = new double[(int) Math.round(Math.sqrt(covariance.length))];
    return new SensorSpec(-1, 0, -1, covariance, none, varying, false, new double[0], null);
  }

  /** Whether it has a bias model or an H of its own, and so reads something else than others do. */
  public boolean hasOwnModel() {
    return rows.length > 0 || bias != null;
  }

  /** Whether it measures an axis. */
  public boolean measures(int axis) {
    return (axes >> axis & 1) != 0;
  }

  /** Whether its noise on an axis is known. */
  public boolean statesNoise(int axis) {
    return varying || covariance[axis * resolution.length + axis] > 0;
  }

  /** Whether what it gives for an axis depends on a state. */
  public boolean reads(Model model, int axis, int state) {
    return measures(axis)
        && (rows.length == 0 ? model.reads(axis, state) : rows[axis * model.states() + state] != 0);
  }
}
