package starling.sensor.rangebearing;

import java.util.List;
import starling.sensor.Channel;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.chip.Selection;

/** The {@code range-bearing} driver. Angles run anticlockwise from +x. */
public final class RangeBearingDriver implements Driver {
  /** The noise of a range that states none, in metres. */
  public static final double RANGE_SD = 0.016;

  /** The noise of a measured bearing that states none, in radians. */
  public static final double BEARING_SD = Math.toRadians(0.157);

  /** A fixed ranger sees a target anywhere in its cone: a VL53L0X's 25 degrees over root 12. */
  public static final double FIXED_BEARING_SD = Math.toRadians(7);

  @Override
  public String name() {
    return "range-bearing";
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    Term range = range(settings, context);
    // A bearing from a gyro is taken back to the middle of the step, so it is as old as the range.
    double age = range.ageInPeriods();
    List<Channel> offered =
        List.of(new Channel("x", "m", 0).aged(age), new Channel("y", "m", 0).aged(age));
    Selection selection = new Selection(settings, channels, offered);
    Term bearing;
    Pan pan = null;
    if (settings.hasTable("bearing")) {
      Settings table = settings.table("bearing");
      boolean fixed = table.has("angle") && !table.has("driver");
      boolean recorded = table.text("driver", "").equals("recorded");
      String channel = fixed ? "" : table.text("channel", recorded ? "bearing" : "rate_z");
      bearing = Term.angle(table, channel, fixed ? FIXED_BEARING_SD : BEARING_SD, context);
      if (!fixed && table.flag("integrate", channel.startsWith("rate"))) {
        pan = Pan.read(table, context);
      }
    } else {
      settings.require("bearing", "{ driver = \"mpu6050\", heading = 90 }");
      bearing = Term.constant(degrees(settings, "bearing"), FIXED_BEARING_SD);
    }
    return new RangeBearingSetup(
        selection,
        range,
        bearing,
        pan,
        heading(settings, context),
        coordinate(settings, "x", 0, context),
        coordinate(settings, "y", 1, context),
        context.periodNanos());
  }

  private static Term range(Settings settings, DriverContext context) {
    if (settings.hasTable("range")) {
      return Term.length(settings.table("range"), "range", RANGE_SD, context);
    }
    if (settings.require("range", "{ driver = \"vl53l0x\" }")) {
      settings.table("range");
    }
    return Term.constant(Double.NaN, RANGE_SD);
  }

  private static Term heading(Settings settings, DriverContext context) {
    if (!settings.hasTable("heading")) {
      return Term.constant(degrees(settings, "heading"), 0);
    }
    Settings table = settings.table("heading");
    return Term.angle(table, table.text("channel", "heading"), 0, context);
  }

  private static Term coordinate(Settings settings, String key, int axis, DriverContext context) {
    if (settings.hasTable(key)) {
      return Term.length(settings.table(key), key, 0, context);
    }
    double[] position = context.position();
    boolean placed = position.length >= 2;
    if (!placed && !settings.has(key) && (axis == 0 || settings.has("x"))) {
      settings.problem(
          "driver",
          "a range-bearing sensor must know where it stands: add `position = [x, y]`, in metres,"
              + " to its [[node]]");
    }
    return Term.constant(settings.number(key, placed ? position[axis] : 0, -1e9, 1e9), 0);
  }

  private static double degrees(Settings settings, String key) {
    return Math.toRadians(settings.number(key, 0, -360, 360));
  }
}
