package starling.fusion.ranging;

import java.util.List;
import starling.fusion.ranging.Observation.Shape;
import starling.sensor.Viewpoint;

/** Predicts where a set of sensors can locate a target, and how accurately. Not thread-safe. */
public final class Geometry {
  private final List<Viewpoint> viewpoints;
  private final Observation observation = new Observation();
  private final PositionFix fix;

  /** The geometry of these sensors, with their stated or usual noise. */
  public Geometry(List<Viewpoint> viewpoints) {
    this.viewpoints = List.copyOf(viewpoints);
    fix = new PositionFix(2 * viewpoints.size());
  }

  /**
   * The RMS position error of a least-squares fit to one reading from each sensor that sees the
   * point. It is NaN if those readings would not determine the position.
   */
  public double error(double x, double y) {
    fix.clear();
    for (Viewpoint from : viewpoints) {
      if (from.kind() != Viewpoint.Kind.BEARING && from.sees(x, y)) {
        observation.set(Shape.RANGE, from, 0);
        fix.add(observation, 1);
      }
      if (from.kind() != Viewpoint.Kind.RANGE && from.sees(x, y)) {
        observation.set(Shape.BEARING, from, 0);
        fix.add(observation, 1);
      }
    }
    if (!(fix.ambiguityMisfit(x, y) > TrackStarter.CLEARLY_WORSE)) {
      return Double.NaN;
    }
    double[] covariance = new double[3];
    fix.information(x, y).addInverse(1, covariance);
    return Math.sqrt(covariance[0] + covariance[2]);
  }
}
