package starling.fusion.ranging;

import starling.sensor.Viewpoint;

/**
 * One scalar measurement, which confines the target to a curve. The object is mutable, so that it
 * can be reused. {@link #linearise} at a point p gives a row h and an innovation in metres, such
 * that h p + innovation is a linear reading of the position.
 */
final class Observation {
  /**
   * A bearing's weight grows as 1 / distance squared. The distance has this floor, in metres, so
   * that a sensor beside the target cannot outweigh every other.
   */
  private static final double LEAST_BEARING_DISTANCE = 0.1;

  private static final double TINY = 1e-12;

  /**
   * The kind of curve: a circle for a range, a ray for a bearing, or a line for one component of a
   * measured position.
   */
  enum Shape {
    RANGE,
    BEARING,
    COMPONENT
  }

  Shape shape = Shape.RANGE;

  /** Where the sensor stands; for a component, the unit vector along which it is taken. */
  double x;

  double y;
  double height;

  /** In metres, with the common offset taken out of a range; or in radians. */
  double value;

  /** The inverse of the value's variance, as far as that is known. */
  double precision;

  // The results of the last call of linearise. The weight is the inverse of the innovation's
  // variance.
  double rowX;
  double rowY;
  double innovation;
  double weight;

  /** Sets this to a range or a bearing that was measured from a viewpoint. */
  void set(Shape newShape, Viewpoint from, double newValue) {
    shape = newShape;
    x = from.x();
    y = from.y();
    height = from.height();
    value = newValue;
    double sd = newShape == Shape.RANGE ? from.rangeSd() : from.bearingSd();
    precision = 1 / (sd * sd);
  }

  /** Sets this to the component of a measured position along a unit vector. */
  void setComponent(double alongX, double alongY, double newValue, double variance) {
    shape = Shape.COMPONENT;
    x = alongX;
    y = alongY;
    value = newValue;
    precision = 1 / variance;
  }

  void set(Observation other) {
    shape = other.shape;
    x = other.x;
    y = other.y;
    height = other.height;
    value = other.value;
    precision = other.precision;
  }

  /** The value that the sensor would measure with the target at a point. */
  double expected(double atX, double atY) {
    double east = atX - x;
    double north = atY - y;
    return switch (shape) {
      case RANGE -> Math.sqrt(east * east + north * north + height * height);
      case BEARING -> StrictMath.atan2(north, east);
      case COMPONENT -> x * atX + y * atY;
    };
  }

  void linearise(double atX, double atY) {
    double expected = expected(atX, atY);
    innovation = value - expected;
    weight = precision;
    if (shape == Shape.RANGE) {
      rowX = (atX - x) / (expected + TINY);
      rowY = (atY - y) / (expected + TINY);
    } else if (shape == Shape.BEARING) {
      double distance = distance(atX, atY) + TINY;
      double lever = Math.max(distance, LEAST_BEARING_DISTANCE);
      rowX = -(atY - y) / distance;
      rowY = (atX - x) / distance;
      innovation = distance * (innovation - 2 * Math.PI * Math.rint(innovation / (2 * Math.PI)));
      weight /= lever * lever;
    } else {
      rowX = x;
      rowY = y;
    }
  }

  /** How far the sensor is from a point, seen from above. */
  double distance(double atX, double atY) {
    return Math.sqrt((atX - x) * (atX - x) + (atY - y) * (atY - y));
  }

  /** The weighted square of the last innovation. */
  double misfit() {
    return weight * innovation * innovation;
  }
}
