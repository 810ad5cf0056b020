package starling.sensor.chip;

import org.jetbrains.annotations.ApiStatus;

/**
 * A mean weighted by time, by the trapezoid rule, for a rate: the means of successive steps, times
 * their lengths, add up to its integral however unevenly it was read. A step with no reading is
 * covered by the next mean.
 */
@ApiStatus.Internal
public final class TimeMean implements Mean {
  private double last = Double.NaN;
  private long lastNanos;
  private long startNanos;
  private double integral;
  private boolean fresh;
  private boolean spoilt;

  @Override
  public void add(double value, long nowNanos) {
    if (Double.isNaN(value)) {
      spoilt = true;
      return;
    }
    if (Double.isNaN(last)) {
      startNanos = nowNanos;
    } else {
      integral += (last + value) / 2 * (nowNanos - lastNanos);
    }
    last = value;
    lastNanos = nowNanos;
    fresh = true;
  }

  @Override
  public double take(long nowNanos) {
    if (spoilt) {
      clear();
    }
    if (!fresh) {
      return Double.NaN;
    }
    // The stretch since the last reading is an advance, which the next step pays back.
    double advance = last * (nowNanos - lastNanos);
    double mean = nowNanos == startNanos ? last : (integral + advance) / (nowNanos - startNanos);
    integral = -advance;
    startNanos = nowNanos;
    fresh = false;
    return mean;
  }

  @Override
  public void clear() {
    last = Double.NaN;
    integral = 0;
    fresh = false;
    spoilt = false;
  }
}
