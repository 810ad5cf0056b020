package starling.sensor.chip;

/**
 * The mean of one channel's readings over a step.
 *
 * @since 0.1.0
 */
public interface Mean {
  /**
   * Takes a reading. NaN stands for one that was off the scale, and spoils the step's mean.
   *
   * @param value in the channel's unit
   * @param nowNanos the time on the board's clock
   */
  void add(double value, long nowNanos);

  /**
   * Ends the step.
   *
   * @param nowNanos the time on the board's clock
   * @return its mean; NaN if no reading came since the last step
   */
  double take(long nowNanos);

  /** Forgets everything, as the chip has failed. */
  void clear();

  /** {@return a mean that is the step's last reading, for a code, which cannot be averaged} */
  static Mean latest() {
    return new Mean() {
      private double last = Double.NaN;

      @Override
      public void add(double value, long nowNanos) {
        last = value;
      }

      @Override
      public double take(long nowNanos) {
        double value = last;
        clear();
        return value;
      }

      @Override
      public void clear() {
        last = Double.NaN;
      }
    };
  }

  /** {@return a mean in which each reading counts the same} */
  static Mean ofReadings() {
    return new Mean() {
      private double sum;
      private int count;

      @Override
      public void add(double value, long nowNanos) {
        sum += value;
        count++;
      }

      @Override
      public double take(long nowNanos) {
        double mean = count == 0 ? Double.NaN : sum / count;
        clear();
        return mean;
      }

      @Override
      public void clear() {
        sum = 0;
        count = 0;
      }
    };
  }
}
