package starling.sensor;

import java.util.Arrays;

/**
 * One step's values from one sensor, in the order of its {@link SensorSetup#channels}. Reused.
 *
 * @since 0.1.0
 */
public final class Sample {
  private final double[] values;
  private final boolean[] present;
  private final double[] covariance;

  /**
   * An empty sample.
   *
   * @param channels how many it has room for
   */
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

  /**
   * Gives a channel its value. The node rejects and counts one that is not finite.
   *
   * @param channel the channel's index
   * @param value in the channel's unit
   */
  public void set(int channel, double value) {
    values[channel] = value;
    present[channel] = true;
  }

  /**
   * {@return whether the channel was given a value}
   *
   * @param channel the channel's index
   */
  public boolean has(int channel) {
    return present[channel];
  }

  /**
   * {@return the channel's value, or NaN}
   *
   * @param channel the channel's index
   */
  public double value(int channel) {
    return values[channel];
  }

  /**
   * Sets an entry of the noise covariance, and its mirror image.
   *
   * @param row one channel's index
   * @param column the other channel's index
   * @param value in the product of the two channels' units
   */
  public void setCovariance(int row, int column, double value) {
    covariance[row * values.length + column] = value;
    covariance[column * values.length + row] = value;
  }

  /**
   * {@return an entry of the noise covariance, from a sensor that {@link
   * SensorSetup#givesCovariance}}
   *
   * @param row one channel's index
   * @param column the other channel's index
   */
  public double covariance(int row, int column) {
    return covariance[row * values.length + column];
  }
}
