package starling.sensor.rangebearing;

import starling.sensor.chip.GyroStartSignal;
import starling.sensor.emulation.EmulatedBoard;

/**
 * A pan mount that does what a real one must. Whenever the host starts, it rests at the stated
 * heading until the gyro is ready; then it swings smoothly onto the target and follows it. Until it
 * is there, the ranger sees nothing.
 */
record EmulatedMount(EmulatedBoard board, LineOfSight target, Pan pan, long periodNanos) {
  private static final double MIN_SWING_SECONDS = 0.5;

  /** The swing peaks at one and a half times this, which is within any gyro's range. */
  private static final double MEAN_RADIANS_PER_SECOND = Math.toRadians(120);

  double range(long nowNanos) {
    GyroStartSignal release = release();
    long stepAgo = nowNanos - periodNanos;
    boolean settled =
        release.isGivenBefore(stepAgo)
            && secondsSince(release, stepAgo) >= swingSeconds(swingRadians(release));
    return settled ? target.range(nowNanos) : Double.NaN;
  }

  double rate(long nowNanos) {
    GyroStartSignal release = release();
    if (!release.isGivenBefore(nowNanos)) {
      return 0;
    }
    double swing = swingRadians(release);
    double seconds = swingSeconds(swing);
    double progress = Math.min(1, secondsSince(release, nowNanos) / seconds);
    return target.bearingPerSecond(nowNanos) + swing / seconds * 6 * progress * (1 - progress);
  }

  private GyroStartSignal release() {
    return GyroStartSignal.named(pan.name(), board.host());
  }

  private double swingRadians(GyroStartSignal release) {
    return Math.IEEEremainder(
        target.bearing(release.givenNanos()) - pan.startRadians(), 2 * Math.PI);
  }

  private static double swingSeconds(double radians) {
    return Math.max(MIN_SWING_SECONDS, Math.abs(radians) / MEAN_RADIANS_PER_SECOND);
  }

  private static double secondsSince(GyroStartSignal release, long nanos) {
    return (nanos - release.givenNanos()) * 1e-9;
  }
}
