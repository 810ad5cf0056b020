package starling.node.local;

import starling.fusion.LearntStateCodec;

/**
 * Finds that a sensor repeats one number for far longer than it usually does. The usual length of a
 * run is averaged over a week, so that a sensor which sticks on and off does not teach it that long
 * runs are usual.
 */
final class FlatlineDetector {
  /**
   * Below this mean number of repeats a sensor is noisy, so even a short run shows that it is
   * stuck.
   */
  private static final double NOISY = 0.5;

  /** At a short period, a coarse sensor may rest on one number for this many times ten minutes. */
  private static final int LEAST_LAGS = 12;

  private final TimeConstants times;
  private double last = Double.NaN;
  private long sinceStep;
  private double repeats;
  private double runs = 1;
  private double usual = 1;
  private double smallestChange = Double.POSITIVE_INFINITY;
  private boolean flat;

  FlatlineDetector(TimeConstants times) {
    this.times = times;
  }

  void take(double reading, long step) {
    double limit = 3 + 10 * usual;
    if (reading == last) {
      repeats++;
    } else {
      usual += times.gain(++runs) * (Math.min(repeats, limit) - usual);
      double change = Math.abs(reading - last);
      smallestChange = change < smallestChange ? change : smallestChange;
      repeats = 0;
      last = reading;
      sinceStep = step;
    }
    // A coarse sensor that is read often rests on one number whenever the quantity is calm.
    boolean resting =
        times.fast() && usual >= NOISY && step - sinceStep < (long) LEAST_LAGS * times.lag();
    flat = repeats >= limit && !resting;
  }

  boolean flat() {
    return flat;
  }

  boolean hasJustChanged() {
    return repeats == 0;
  }

  /** The smallest change that it has shown; 0 if none yet. */
  double resolution() {
    return Double.isFinite(smallestChange) ? smallestChange : 0;
  }

  void keep(LearntStateCodec codec) {
    runs = codec.keep(runs);
    usual = codec.keep(usual);
    smallestChange = codec.keep(smallestChange);
  }
}
