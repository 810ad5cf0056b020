package starling.sensor.chip;

import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.MINUTE;
import static starling.sensor.chip.Nanos.SECOND;

import org.jetbrains.annotations.ApiStatus;
import starling.sensor.DriverContext;
import starling.sensor.Settings;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.World;

/**
 * What every gyro is told.
 *
 * @param name tells this gyro from a node's others
 * @param intervalNanos between readings: whole milliseconds
 * @param calibrationNanos how long the bias is measured at rest; 0 for not at all
 */
@ApiStatus.Internal
public record GyroSettings(String name, long intervalNanos, long calibrationNanos) {
  /** Reads {@code sample_rate}, {@code calibrate} and {@code calibration}. */
  public static GyroSettings read(String name, Settings settings, DriverContext context) {
    int twiceAStep = (int) Math.max(100, Math.min(500, 2 * SECOND / context.periodNanos()));
    int hertz = settings.integer("sample_rate", twiceAStep, 10, 500);
    long calibrationNanos = settings.nanos("calibration", SECOND);
    if (calibrationNanos < 100 * MILLISECOND || calibrationNanos > 10 * MINUTE) {
      settings.problem("calibration", "write a span from \"100ms\" to \"10min\"");
    }
    return new GyroSettings(
        name, 1000 / hertz * MILLISECOND, settings.flag("calibrate", true) ? calibrationNanos : 0);
  }

  /** The world as an emulated gyro feels it: held still until its bias has been measured. */
  public World heldStill(EmulatedBoard board, World world) {
    return (quantity, nowNanos) -> {
      boolean held =
          calibrationNanos > 0
              && quantity.startsWith("rate_")
              && !GyroStartSignal.named(name, board.host()).isGivenBefore(nowNanos);
      return held ? 0 : world.value(quantity, nowNanos);
    };
  }
}
