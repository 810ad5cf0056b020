package starling.sensor.rangebearing;

import java.util.OptionalInt;
import starling.sensor.DriverContext;
import starling.sensor.Settings;
import starling.sensor.chip.Pins;

/**
 * How a rate of turn becomes a bearing.
 *
 * @param name tells this mount from a node's others
 * @param startRadians where the mount points until the gyro gives its first rate
 * @param driftPerSecond how fast the bearing's standard deviation grows, in radians
 * @param readyPin goes high when the mount may start to move
 */
record Pan(
    String name,
    double startRadians,
    double driftPerSecond,
    double maxErrorRadians,
    OptionalInt readyPin) {
  private static final int MAX_MOUNTS = 64;

  static Pan read(Settings bearing, DriverContext context) {
    bearing.require("heading", "90");
    int index = 0;
    while (index < MAX_MOUNTS && !context.claim("pan mount " + index)) {
      index++;
    }
    return new Pan(
        "pan mount " + index,
        Math.toRadians(bearing.number("heading", 0, -360, 360)),
        Math.toRadians(bearing.number("drift", 0, 0, 360)) / 60,
        Math.toRadians(bearing.number("max_error", 45, 0.01, 180)),
        Pins.read(bearing, "ready_pin", context));
  }
}
