package starling.sensor.rangebearing;

import java.util.List;
import starling.sensor.Channel;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.Viewpoint;
import starling.sensor.Viewpoint.Kind;
import starling.sensor.chip.Selection;

/**
 * The {@code range-bearing}, {@code range} and {@code bearing} drivers. Angles run anticlockwise
 * from +x.
 */
public final class RangeBearingDriver implements Driver {
  /** The noise of a range that states none, in metres. */
  public static final double RANGE_SD = 0.016;

  /** The noise of a measured bearing that states none, in radians. */
  public static final double BEARING_SD = Math.toRadians(0.157);

  /** A fixed ranger sees a target anywhere in its cone: a VL53L0X's 25 degrees over root 12. */
  public static final double FIXED_BEARING_SD = Math.toRadians(7);

  /** The noise of a range alone that states none and is no chip's: a UWB radio's, in metres. */
  private static final double LONE_RANGE_SD = 0.1;

  /** The noise of a bearing alone that states none, in radians. */
  public static final double LONE_BEARING_SD = Math.toRadians(2);

  /** The target's position, from both. */
  public static final Driver RANGE_BEARING = new RangeBearingDriver();

  /** A distance alone. */
  public static final Driver RANGE = new RangeBearingDriver("range", Kind.RANGE);

  /** A direction alone. */
  public static final Driver BEARING = new RangeBearingDriver("bearing", Kind.BEARING);

  /** Keys of any sensor that would act on x and y, and so mean nothing for a range or a bearing. */
  private static final List<String> KEYS_OF_AXES =
      List.of("scale", "offset", "noise", "covariance", "H", "bias", "trusted");

  private final String name;
  private final Kind kind;

  /** The {@code range-bearing} driver. */
  public RangeBearingDriver() {
    this("range-bearing", Kind.SIGHTING);
  }

  private RangeBearingDriver(String name, Kind kind) {
    this.name = name;
    this.kind = kind;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    Term range = kind == Kind.BEARING ? Term.constant(Double.NaN, 0) : range(settings, context);
    Term bearing = Term.constant(0, 0);
    Pan pan = null;
    if (kind != Kind.RANGE && settings.hasTable("bearing")) {
      Settings table = settings.table("bearing");
      boolean fixed = kind == Kind.SIGHTING && table.has("angle") && !table.has("driver");
      boolean recorded = table.text("driver", "").equals("recorded");
      String channel = fixed ? "" : table.text("channel", recorded ? "bearing" : "rate_z");
      double sd = fixed ? FIXED_BEARING_SD : kind == Kind.BEARING ? LONE_BEARING_SD : BEARING_SD;
      bearing = Term.angle(table, channel, sd, context);
      if (!fixed && table.flag("integrate", channel.startsWith("rate"))) {
        pan = Pan.read(table, context);
      }
    } else if (kind != Kind.RANGE) {
      settings.require("bearing", "{ driver = \"mpu6050\", heading = 90 }");
      bearing = Term.constant(degrees(settings, "bearing"), FIXED_BEARING_SD);
    }
    // A bearing from a gyro is taken back to the middle of the step, so it is as old as the range.
    double age = (kind == Kind.BEARING ? bearing : range).ageInPeriods();
    List<Channel> offered =
        List.of(new Channel("x", "m", 0).aged(age), new Channel("y", "m", 0).aged(age));
    Selection selection = new Selection(settings, channels, offered);
    Term heading = heading(settings, context);
    Term x = coordinate(settings, "x", 0, context);
    Term y = coordinate(settings, "y", 1, context);
    if (kind != Kind.SIGHTING) {
      checkLonePart(settings, selection, bearing);
    }
    Viewpoint viewpoint =
        kind == Kind.SIGHTING && (x.part() != null || y.part() != null)
            ? null
            : viewpoint(settings, range, bearing, heading, x.offset(), y.offset(), context);
    return new RangeBearingSetup(
        selection, range, bearing, pan, heading, x, y, viewpoint, context.periodNanos());
  }

  private void checkLonePart(Settings settings, Selection selection, Term bearing) {
    if (selection.size() != 2 || !selection.wants(0) || !selection.wants(1)) {
      settings.problem("measures", "must name both coordinates, as { x = \"x\", y = \"y\" } does");
    }
    if (kind == Kind.BEARING && bearing.part() == null && settings.has("bearing")) {
      settings.problem("bearing", "must be measured, by a table with a driver");
    }
    for (String key : kind == Kind.RANGE ? List.of("x", "y", "heading") : List.of("x", "y")) {
      if (settings.hasTable(key)) {
        settings.problem(key, "must be a number: a " + name + " sensor stands still");
      }
    }
    for (String key : KEYS_OF_AXES) {
      if (settings.has(key)) {
        settings.problem(
            key, "does not apply here; scale, offset and noise go inside " + name + " = { ... }");
      }
    }
  }

  /** A cone counts only if it has a known direction: a pan mount turns it to the target. */
  private Viewpoint viewpoint(
      Settings settings,
      Term range,
      Term bearing,
      Term heading,
      double x,
      double y,
      DriverContext context) {
    String key = kind == Kind.BEARING ? "bearing" : "range";
    boolean present = settings.hasTable(key);
    FieldOfView view = present ? FieldOfView.read(settings.table(key)) : FieldOfView.ALL;
    double cone = Math.toRadians(view.coneDegrees());
    boolean fixedBearing = kind == Kind.SIGHTING && bearing.part() == null;
    if (fixedBearing && view.coneDegrees() == FieldOfView.ALL.coneDegrees()) {
      cone = Math.min(cone, Math.sqrt(12) * bearing.sd());
    }
    boolean aimed =
        heading.part() == null && (fixedBearing || settings.has("heading") || kind == Kind.BEARING);
    aimed &= kind != Kind.SIGHTING || fixedBearing;
    double[] position = context.position();
    double height =
        kind == Kind.RANGE
            ? (position.length > 2 ? position[2] : 0)
                - settings.number("target_height", 0, -1e9, 1e9)
            : 0;
    return new Viewpoint(
        kind,
        x,
        y,
        height,
        heading.offset() + (fixedBearing ? bearing.offset() : 0),
        aimed ? cone : 2 * Math.PI,
        view.reach(),
        range.sd(),
        bearing.sd(),
        kind == Kind.SIGHTING
            || (present
                && (settings.table(key).has("noise")
                    || FieldOfView.isTimeOfFlight(settings.table(key)))));
  }

  private Term range(Settings settings, DriverContext context) {
    if (settings.hasTable("range")) {
      Settings table = settings.table("range");
      FieldOfView.read(table);
      return Term.length(table, "range", usualRangeSd(kind, table), context);
    }
    if (settings.require("range", "{ driver = \"vl53l0x\" }")) {
      settings.table("range");
    }
    return Term.constant(Double.NaN, RANGE_SD);
  }

  /** The noise of a range whose part states none, in metres. */
  public static double usualRangeSd(Kind kind, Settings part) {
    return knowsRangeNoise(kind, part) ? RANGE_SD : LONE_RANGE_SD;
  }

  /** Whether that noise is a known chip's, and so as good as stated. */
  public static boolean knowsRangeNoise(Kind kind, Settings part) {
    return kind == Kind.SIGHTING || FieldOfView.isTimeOfFlight(part);
  }

  private static Term heading(Settings settings, DriverContext context) {
    if (!settings.hasTable("heading")) {
      return Term.constant(degrees(settings, "heading"), 0);
    }
    Settings table = settings.table("heading");
    return Term.angle(table, table.text("channel", "heading"), 0, context);
  }

  private Term coordinate(Settings settings, String key, int axis, DriverContext context) {
    if (settings.hasTable(key)) {
      return Term.length(settings.table(key), key, 0, context);
    }
    double[] position = context.position();
    boolean placed = position.length >= 2;
    if (!placed && !settings.has(key) && (axis == 0 || settings.has("x"))) {
      settings.problem(
          "driver",
          "a "
              + name
              + " sensor must know where it stands: add `position = [x, y]`, in metres,"
              + " to its [[node]]");
    }
    return Term.constant(settings.number(key, placed ? position[axis] : 0, -1e9, 1e9), 0);
  }

  private static double degrees(Settings settings, String key) {
    return Math.toRadians(settings.number(key, 0, -360, 360));
  }
}
