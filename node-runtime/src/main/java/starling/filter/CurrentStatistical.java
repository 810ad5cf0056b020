package starling.filter;

import java.util.Arrays;
import org.jetbrains.annotations.ApiStatus;

/**
 * The current-statistical model of a manoeuvring target (Zhou and Kumar 1984). Each axis has a
 * position, a velocity and an acceleration. The state moves as under constant acceleration, while
 * its error forgets the acceleration over the manoeuvre time, and is stirred the more, the further
 * the acceleration is from its limit. Immutable.
 */
@ApiStatus.Internal
public final class CurrentStatistical {
  private static final int STATES = 3;

  /** Below this many manoeuvre times a step, the closed forms cancel badly. */
  private static final double SERIES_BELOW = 1;

  private static final int SERIES_TERMS = 25;

  private final double rate;
  private final double maxAcceleration;
  private final double floor;
  private final double[] decay = new double[STATES];
  private final double[] unitNoise = new double[STATES * STATES];
  private final double periodSeconds;

  /**
   * A model for one step's length.
   *
   * @param manoeuvreSeconds how long a manoeuvre typically lasts
   * @param maxAcceleration well above the true peak
   * @param floor the share of that limit which always stirs the acceleration; without it the noise
   *     would vanish at the limit
   */
  public CurrentStatistical(
      double periodSeconds, double manoeuvreSeconds, double maxAcceleration, double floor) {
    if (!(periodSeconds > 0 && manoeuvreSeconds > 0 && maxAcceleration > 0 && floor >= 0)) {
      throw new IllegalArgumentException("times and the acceleration's limit must be above zero");
    }
    this.periodSeconds = periodSeconds;
    this.maxAcceleration = maxAcceleration;
    this.floor = floor;
    rate = 1 / manoeuvreSeconds;
    if (rate * periodSeconds < SERIES_BELOW) {
      sumSeries(rate * periodSeconds);
    } else {
      useClosedForms(rate * periodSeconds);
    }
  }

  private void sumSeries(double a) {
    double[] factorials = new double[SERIES_TERMS + STATES];
    factorials[0] = 1;
    for (int i = 1; i < factorials.length; i++) {
      factorials[i] = factorials[i - 1] * i;
    }
    for (int i = 0; i < STATES; i++) {
      int ri = STATES - 1 - i;
      for (int s = SERIES_TERMS - 1; s >= 0; s--) {
        double power = StrictMath.pow(-a, s);
        decay[i] += StrictMath.pow(periodSeconds, ri) * power / factorials[s + ri];
        for (int j = 0; j <= i; j++) {
          int rj = STATES - 1 - j;
          double inner = 0;
          for (int k = 0; k <= s; k++) {
            inner += 1 / (factorials[k + ri] * factorials[s - k + rj]);
          }
          int order = ri + rj + 1;
          unitNoise[i * STATES + j] +=
              StrictMath.pow(periodSeconds, order) * power * inner / (s + order);
          unitNoise[j * STATES + i] = unitNoise[i * STATES + j];
        }
      }
    }
  }

  private void useClosedForms(double a) {
    double e = StrictMath.exp(-a);
    decay[0] = (a - 1 + e) / (rate * rate);
    decay[1] = (1 - e) / rate;
    decay[2] = e;
    double cubed = 2 * StrictMath.pow(rate, 3);
    double q11 = 1 - e * e + 2 * a - 2 * a * a + 2 * a * a * a / 3 - 4 * a * e;
    double q12 = decay[0] * decay[0] / 2;
    double q13 = (1 - e * e - 2 * a * e) / cubed;
    double q22 = (4 * e - 3 - e * e + 2 * a) / cubed;
    double q23 = decay[1] * decay[1] / 2;
    double q33 = (1 - e * e) / (2 * rate);
    double[] q = {q11 / (cubed * rate * rate), q12, q13, q12, q22, q23, q13, q23, q33};
    System.arraycopy(q, 0, unitNoise, 0, q.length);
  }

  /** The F that moves the covariance, for so many axes. */
  public double[] errorTransition(int axes) {
    double[] f = {1, periodSeconds, decay[0], 0, 1, decay[1], 0, 0, decay[2]};
    return Model.matrices(STATES, f, new double[STATES], periodSeconds).repeated(axes).transition();
  }

  /** Writes Q for the step that follows an estimate of n states. */
  public void processNoise(double[] state, int n, double[] out) {
    Arrays.fill(out, 0, n * n, 0);
    for (int at = 0; at < n; at += STATES) {
      double room = Math.max(maxAcceleration - Math.abs(state[at + 2]), floor * maxAcceleration);
      double density = 2 * rate * (4 - Math.PI) / Math.PI * room * room;
      for (int i = 0; i < STATES; i++) {
        for (int j = 0; j < STATES; j++) {
          out[(at + i) * n + at + j] = density * unitNoise[i * STATES + j];
        }
      }
    }
  }
}
