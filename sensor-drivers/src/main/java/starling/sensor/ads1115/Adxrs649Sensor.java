package starling.sensor.ads1115;

import static starling.sensor.SensorCounter.INVALID_SAMPLES;

import starling.sensor.Health;
import starling.sensor.bus.Board;
import starling.sensor.chip.GyroBias;
import starling.sensor.chip.Selection;
import starling.sensor.chip.TimeMean;

/** The gyro's output is a fraction of its supply, while the converter's reference is fixed. */
final class Adxrs649Sensor extends AnalogSensor {
  private static final double RAIL_FRACTION = 0.02;
  private static final double LINEAR_FRACTION = 0.1;
  private static final double SUPPLY_TOLERANCE = 0.15;
  private static final double REST_SD_VOLTS = 0.005;
  private static final double MAX_NULL_ERROR_VOLTS = 0.2;
  private static final String AT_RAIL = "the gyro's output is at a supply rail: check its wiring";
  private static final String BAD_SUPPLY =
      "the gyro's measured supply is far from `supply`: check supply_input and supply_divider";
  private static final String OVER_RANGE = "the spin is beyond the gyro's range";

  private final Adxrs649Driver.Gyro gyro;
  private final GyroBias bias;
  private final double[] rate = new double[1];

  Adxrs649Sensor(Board board, Selection selection, Adxrs649Driver.Gyro gyro) {
    super(board, selection, gyro.wiring(), gyro.inputs());
    this.gyro = gyro;
    double sensitivity = gyro.voltsPerDegreePerSecond();
    bias =
        new GyroBias(
            board,
            gyro.sampling(),
            1,
            REST_SD_VOLTS / sensitivity,
            MAX_NULL_ERROR_VOLTS / sensitivity);
    averageWith(0, new TimeMean());
  }

  @Override
  long nextReadingNanos(long lastNanos) {
    return lastNanos + gyro.sampling().intervalNanos();
  }

  @Override
  protected void reset() {
    super.reset();
    bias.interrupt();
  }

  @Override
  void accept(double[] inputVolts, long nowNanos) {
    double supply = inputVolts.length > 1 ? inputVolts[1] : gyro.supplyVolts();
    if (Math.abs(supply / gyro.supplyVolts() - 1) > SUPPLY_TOLERANCE) {
      miss(INVALID_SAMPLES, BAD_SUPPLY);
      return;
    }
    double fraction = inputVolts[0] / supply;
    double fromRail = Math.min(fraction, 1 - fraction);
    rate[0] =
        (fraction * Adxrs649Driver.NOMINAL_VOLTS - gyro.nullVolts())
            / gyro.voltsPerDegreePerSecond();
    if (fromRail < RAIL_FRACTION) {
      miss(INVALID_SAMPLES, AT_RAIL);
    } else if (!bias.isKnown()) {
      bias.learn(rate, nowNanos);
      working(Health.STARTING, bias.obstacle());
    } else if (fromRail < LINEAR_FRACTION) {
      count(INVALID_SAMPLES, 1);
      publish(Double.NaN, OVER_RANGE);
    } else {
      publish(rate[0] - bias.of(0), "");
    }
  }
}
