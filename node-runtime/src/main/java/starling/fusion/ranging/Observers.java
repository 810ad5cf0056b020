package starling.fusion.ranging;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import starling.fusion.Reading;
import starling.fusion.SensorSpec;
import starling.fusion.ranging.Observation.Shape;
import starling.sensor.Viewpoint;

/**
 * Converts readings to {@link Observation}s, using each sensor's entry in the network file.
 * Immutable.
 */
final class Observers {
  /** The noise of a position whose sensor states none, in metres. */
  private static final double USUAL_SD = 0.1;

  /** The index of the model's x axis, in which readings also carry a range or a bearing. */
  final int xAxis;

  private final SensorSpec[] sensors;
  private final int[] keys;

  Observers(List<SensorSpec> listed, int xAxis) {
    this.xAxis = xAxis;
    sensors =
        listed.stream()
            .sorted(Comparator.comparingInt(sensor -> key(sensor.node(), sensor.index())))
            .toArray(SensorSpec[]::new);
    keys = Arrays.stream(sensors).mapToInt(sensor -> key(sensor.node(), sensor.index())).toArray();
  }

  private static int key(int node, int sensor) {
    return node << 8 | sensor;
  }

  /** The index of a reading's sensor, or -1 if the network file lists no sensor that gives it. */
  int find(Reading reading) {
    int at = Arrays.binarySearch(keys, key(reading.origin, reading.sensor));
    return at >= 0 && (reading.axes & ~sensors[at].axes()) == 0 ? at : -1;
  }

  /** Whether the sensor with this index gives only a range or a bearing; false for -1. */
  boolean isPartial(int sensor) {
    return sensor >= 0 && sensors[sensor].isPartial();
  }

  /**
   * Writes the observation for one axis of a reading. A range or a bearing gives one observation,
   * and a position two.
   *
   * @param offset the estimated length that the sensors add to every range, in metres
   */
  void observe(int sensor, Reading reading, int axis, double offset, Observation out) {
    Viewpoint from = sensors[sensor].viewpoint();
    double value = reading.values[axis];
    if (from != null && from.kind() == Viewpoint.Kind.RANGE) {
      out.set(Shape.RANGE, from, value - offset);
    } else if (from != null && from.kind() == Viewpoint.Kind.BEARING) {
      out.set(Shape.BEARING, from, Math.toRadians(value));
    } else if (reading.has(1 - axis)) {
      principalComponent(reading, axis == xAxis, out);
    } else {
      out.setComponent(
          axis == xAxis ? 1 : 0, axis == xAxis ? 0 : 1, value, variance(reading, axis));
    }
  }

  /**
   * Takes a position's component along the major or minor axis of its error ellipse. Those two
   * errors are independent, so the filter can take them as separate scalars.
   */
  private void principalComponent(Reading reading, boolean major, Observation out) {
    double xx = variance(reading, xAxis);
    double yy = variance(reading, 1 - xAxis);
    double xy = reading.covariance[1];
    double angle = StrictMath.atan2(2 * xy, xx - yy) / 2 + (major ? 0 : Math.PI / 2);
    double cos = StrictMath.cos(angle);
    double sin = StrictMath.sin(angle);
    double variance = xx * cos * cos + 2 * xy * cos * sin + yy * sin * sin;
    out.setComponent(
        cos,
        sin,
        cos * reading.values[xAxis] + sin * reading.values[1 - xAxis],
        Math.max(variance, 1e-12 * (xx + yy)));
  }

  private static double variance(Reading reading, int axis) {
    return reading.variance(axis) > 0 ? reading.variance(axis) : USUAL_SD * USUAL_SD;
  }
}
