package starling.sensor.rangebearing;

import starling.sensor.Settings;
import starling.sensor.vl53l0x.Vl53l0xDriver;

/**
 * How far and how wide a part sees: as its table states, or else as its chip does.
 *
 * @param reach in metres; infinite if unknown
 * @param coneDegrees the full angle; 360 if unknown
 */
public record FieldOfView(double reach, double coneDegrees) {
  /** No limit. */
  public static final FieldOfView ALL = new FieldOfView(Double.POSITIVE_INFINITY, 360);

  /** A VL53L1X's cone; it reaches 1.3 m, or 3 m in long mode with any timing budget. */
  private static final double VL53L1X_CONE_DEGREES = 27;

  /** Reads a part's {@code reach} and {@code cone}. */
  public static FieldOfView read(Settings part) {
    FieldOfView chip = ofChip(part);
    return new FieldOfView(
        part.positive("reach", chip.reach), part.number("cone", chip.coneDegrees, 0.01, 360));
  }

  static boolean isTimeOfFlight(Settings part) {
    return !ofChip(part).equals(ALL);
  }

  private static FieldOfView ofChip(Settings part) {
    return switch (part.text("driver", "")) {
      case Vl53l0xDriver.NAME ->
          new FieldOfView(
              Vl53l0xDriver.reach(part.flag("long_range", false)), Vl53l0xDriver.CONE_DEGREES);
      case "vl53l1x" ->
          new FieldOfView(part.flag("long_range", true) ? 3 : 1.3, VL53L1X_CONE_DEGREES);
      default -> ALL;
    };
  }
}
