package starling.sensor.rangebearing;

/**
 * A bearing by dead reckoning from each step's mean rate of turn. A gap in the rates is bridged
 * with the mean of those at its ends, and adds to the variance for good.
 */
final class PanAngle {
  private static final double SECONDS_PER_NANO = 1e-9;

  /** How far back the mount's usual speed is judged. */
  private static final double MEMORY_SECONDS = 10;

  private final Pan pan;
  private final double periodSeconds;
  private boolean started;
  private long startNanos;
  private long lastNanos;
  private double radians;
  private double lastRate;
  private double meanSquareRate;
  private double gapVariance;

  PanAngle(Pan pan, long periodNanos) {
    this.pan = pan;
    periodSeconds = periodNanos * SECONDS_PER_NANO;
    radians = pan.startRadians();
  }

  /**
   * Takes a rate, and gives the bearing in the middle of the step, where the mean range belongs.
   *
   * @param interrupted whether the rate covers only this step, and not all the time since the last
   */
  double advance(double rate, boolean interrupted, long nowNanos) {
    if (!started) {
      started = true;
      startNanos = nowNanos;
      lastNanos = nowNanos;
    }
    double seconds = (nowNanos - lastNanos) * SECONDS_PER_NANO;
    double gap = interrupted ? Math.max(0, seconds - periodSeconds) : 0;
    double speedSquared = Math.max(meanSquareRate, Math.max(rate * rate, lastRate * lastRate));
    gapVariance += speedSquared * gap * gap / 4;
    double turn = (lastRate + rate) / 2 * gap + rate * (seconds - gap);
    radians = Math.IEEEremainder(radians + turn, 2 * Math.PI);
    meanSquareRate +=
        (rate * rate - meanSquareRate) * Math.min(1, (seconds - gap) / MEMORY_SECONDS);
    lastRate = rate;
    lastNanos = nowNanos;
    return radians - rate * Math.min(seconds, periodSeconds) / 2;
  }

  /** What gaps and the stated drift have added to the bearing's variance. */
  double variance() {
    double drift = pan.driftPerSecond() * (lastNanos - startNanos) * SECONDS_PER_NANO;
    return gapVariance + drift * drift;
  }

  boolean isLost() {
    return variance() > pan.maxErrorRadians() * pan.maxErrorRadians();
  }
}
