package starling.node.local;

/** Limits that keep one wild value from moving a running mean far. */
final class Robust {
  /** Keeps denominators and limits off zero. */
  static final double TINY = 1e-12;

  /** In standard deviations. */
  static final double CLIP = 4;

  private Robust() {}

  static double clip(double value, double variance) {
    double limit = CLIP * Math.sqrt(variance) + TINY;
    return Math.max(-limit, Math.min(limit, value));
  }
}
