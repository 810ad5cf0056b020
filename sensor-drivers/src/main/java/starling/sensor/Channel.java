package starling.sensor;

/**
 * One quantity that a sensor measures.
 *
 * @param name as written in a network file's {@code measures}
 * @param unit for people to read; empty if unknown
 * @param resolution the smallest change that the sensor can show, in that unit; 0 if unknown
 * @param min the least that the quantity can physically be, whatever the sensor's rated range;
 *     negative infinity if there is no bound. Noise may take a reading below it.
 * @param max the most that it can be; positive infinity if there is no bound
 * @param ageInPeriods how old a reading is on average when it is sampled, as a share of the
 *     network's period: {@link #MEAN_OVER_PERIOD} for a mean, and 0 for an instant value
 * @since 0.1.0
 */
public record Channel(
    String name, String unit, double resolution, double min, double max, double ageInPeriods) {
  /** The age of a mean over the whole period. */
  public static final double MEAN_OVER_PERIOD = 0.5;

  private static final double ABSOLUTE_ZERO_CELSIUS = -273.15;

  /**
   * Checks that the bounds are in order and the age is not negative.
   *
   * @param min the physical bound below
   * @param max the physical bound above
   * @param ageInPeriods how old a reading is when it is sampled
   * @param name as written in a network file's {@code measures}
   * @param unit for people to read
   * @param resolution the smallest change that the sensor can show
   */
  public Channel {
    if (!(min < max) || !(ageInPeriods >= 0) || Double.isInfinite(ageInPeriods)) {
      throw new IllegalArgumentException(
          "channel %s needs min < max and a finite age of 0 or more, not %s, %s and %s"
              .formatted(name, min, max, ageInPeriods));
    }
  }

  /**
   * An instant value with no bounds.
   *
   * @param name as written in a network file's {@code measures}
   * @param unit for people to read; empty if unknown
   * @param resolution the smallest change that the sensor can show; 0 if unknown
   */
  public Channel(String name, String unit, double resolution) {
    this(name, unit, resolution, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
  }

  /**
   * {@return the channel {@code temperature}, in degrees Celsius}
   *
   * @param resolution the smallest change that the sensor can show; 0 if unknown
   */
  public static Channel temperature(double resolution) {
    return new Channel("temperature", "C", resolution).atLeast(ABSOLUTE_ZERO_CELSIUS);
  }

  /**
   * {@return the channel {@code humidity}: relative humidity in per cent}
   *
   * @param resolution the smallest change that the sensor can show; 0 if unknown
   */
  public static Channel humidity(double resolution) {
    return new Channel("humidity", "%", resolution).within(0, 100);
  }

  /**
   * {@return the same channel with physical bounds}
   *
   * @param least the bound below
   * @param most the bound above
   */
  public Channel within(double least, double most) {
    return new Channel(name, unit, resolution, least, most, ageInPeriods);
  }

  /**
   * {@return the same channel with a physical bound below}
   *
   * @param least the bound
   */
  public Channel atLeast(double least) {
    return within(least, max);
  }

  /**
   * {@return the same channel with readings that are old when they are sampled}
   *
   * @param periods their mean age, as a share of the network's period
   */
  public Channel aged(double periods) {
    return new Channel(name, unit, resolution, min, max, periods);
  }

  /** {@return the same channel with readings that are means over the period} */
  public Channel averaged() {
    return aged(MEAN_OVER_PERIOD);
  }
}
