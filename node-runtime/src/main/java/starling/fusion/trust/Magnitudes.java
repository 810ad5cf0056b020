package starling.fusion.trust;

/** Arithmetic on the size of signed numbers. */
final class Magnitudes {
  private Magnitudes() {}

  static double square(double value) {
    return value * value;
  }

  /** The value moved towards zero by {@code amount}, and no further than zero. */
  static double shrink(double value, double amount) {
    return value - limit(value, amount);
  }

  /** The value, kept within {@code bound} of zero. */
  static double limit(double value, double bound) {
    return value > bound ? bound : value < -bound ? -bound : value;
  }

  /** The one nearer to zero if both have one sign, and otherwise zero. */
  static double common(double a, double b) {
    return a * b <= 0 ? 0 : Math.abs(a) < Math.abs(b) ? a : b;
  }
}
