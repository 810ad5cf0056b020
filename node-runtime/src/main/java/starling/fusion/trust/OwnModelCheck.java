package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.square;

import starling.filter.NoiseScale;
import starling.fusion.Readings;

/**
 * Checks for spikes in a sensor that has a bias model or an H of its own. It measures something
 * different from the other sensors, so it cannot vote. Each prediction error is compared with the
 * sensor's own recent errors instead.
 */
final class OwnModelCheck {
  private static final int READINGS_BEFORE_JUDGING = 10;
  private static final int ERROR_MEMORY = 30;
  private static final int BIAS_MEMORY = 8;

  /**
   * The errors' variance is itself only an estimate, so it is inflated by this factor before it
   * sets the gate.
   */
  private static final double ALLOWANCE = 1.5;

  private final JumpDetector jump = new JumpDetector();
  private final NoiseScale errors = new NoiseScale(ERROR_MEMORY, 36);
  private double usualError;
  private int readings;

  void reset() {
    jump.reset();
    errors.start(0, 0);
    readings = 0;
  }

  /** The recent mean of the sensor's prediction errors, or 0 if there has been none. */
  double usualError() {
    return readings == 0 ? 0 : usualError;
  }

  /**
   * Judges the reading that a track has just taken. {@code error} is the reading less its
   * prediction, or NaN if there is no prediction.
   */
  void judge(Readings all, SensorTrack track, int axis, double error, Verdicts verdicts) {
    JumpDetector.Decision decision = JumpDetector.Decision.ACCEPT;
    if (!Double.isNaN(error)) {
      double surprise = readings == 0 ? 0 : error - usualError;
      double floor = Math.max(track.stated, track.quantisation.variance());
      double variance =
          readings < READINGS_BEFORE_JUDGING
              ? Double.POSITIVE_INFINITY
              : ALLOWANCE * Math.max(errors.value(), floor);
      decision = jump.judge(track.step, surprise, 0, variance, 1, 0);
      if (decision == JumpDetector.Decision.HOLD) {
        verdicts.hold(all, track, axis);
        return;
      }
      if (readings > 0) {
        errors.add(square(surprise), floor);
      }
      readings = Math.min(readings + 1, READINGS_BEFORE_JUDGING);
      usualError = readings == 1 ? error : usualError + surprise / Math.min(readings, BIAS_MEMORY);
    }
    verdicts.accept(all, track, axis, 0, track.noiseUnit());
    for (int i = 0; i < track.held.size && decision == JumpDetector.Decision.JUMP; i++) {
      verdicts.report(track, axis, track.held, i, Verdict.RELEASED);
      verdicts.resend(all, track, axis, track.held, i, track.noiseUnit());
    }
    track.held.size = decision == JumpDetector.Decision.JUMP ? 0 : track.held.size;
    verdicts.drop(track, axis);
  }
}
