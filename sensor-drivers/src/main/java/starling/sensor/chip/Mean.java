package starling.sensor.chip;

/** The mean of one channel's readings over a step. */
public interface Mean {
  /** Takes a reading. NaN stands for one that was off the scale, and spoils the step's mean. */
  void add(double value, long nowNanos);

  /** Ends the step, and gives its mean; NaN if no reading came since the last. */
  double take(long nowNanos);

  /** Forgets everything, as the chip has failed. */
  void clear();

  /** For a code, which cannot be averaged: the step's last reading. */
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

  /** A mean in which each reading counts the same. */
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
