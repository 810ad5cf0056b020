package starling.node;

import java.util.Arrays;
import starling.fusion.SensorSpec;
import starling.sensor.SensorSetup;

/**
 * One of a node's own sensors. The arrays have an entry for each of the set-up's channels, whose
 * value on its axis is {@code scale * channel + offset}.
 *
 * @param driver the driver's name
 */
public record SensorPlan(
    String driver,
    SensorSetup setup,
    SensorSpec spec,
    int[] axes,
    double[] scales,
    double[] offsets) {

  /** The same sensor, with its calibrated values coming from elsewhere. */
  public SensorPlan fedBy(SensorSetup source) {
    double[] ones = new double[axes.length];
    Arrays.fill(ones, 1);
    return new SensorPlan(driver, source, spec, axes, ones, new double[axes.length]);
  }
}
