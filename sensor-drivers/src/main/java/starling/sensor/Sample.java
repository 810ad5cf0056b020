package starling.sensor;

import java.util.Arrays;

/** One step's values from one sensor, in the order of its {@link SensorSetup#channels}. Reused. */
public final class Sample {
  private final double[] values;
  private final boolean[] present;
  private final double[] covariance;

  /** A sample with room for so many channels. */
  public Sample(int channels) {
    values = new double[channels];
    present = new boolean[channels];
    covariance = new double[channels * channels];
    clear();
  }

  /** Leaves every channel without a value. */
  public void clear() {
    Arrays.fill(values, Double.NaN);
    Arrays.fill(present, false);
    Arrays.fill(covariance, 0);
  }

  /** Gives a channel its value. The node rejects and counts one that is not finite. */
  public void set(int channel, double value) {
    values[channel] = value;
    present[channel] = true;
  }

  /** Whether the channel was given a value. */
  public boolean has(int channel) {
    return present[channel];
  }

  /** The channel's value, or NaN. */
  public double value(int channel) {
    return values[channel];
  }

  /** Sets an entry of the noise covariance, and its mirror image. */
  public void setCovariance(int row, int column, double value) {
    covariance[row * values.length + column] = value;
    covariance[column * values.length + row] = value;
  }

  /** An entry of the noise covariance, from a sensor that {@link SensorSetup#givesCovariance}. */
  public double covariance(int row, int column) {
    return covariance[row * values.length + column];
  }
}
