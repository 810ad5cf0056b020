package starling.simulation;

import java.util.List;
import java.util.Map;
import starling.sensor.Channel;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.Viewpoint.Kind;
import starling.sensor.rangebearing.FieldOfView;
import starling.sensor.rangebearing.RangeBearingDriver;
import starling.settings.Section;

/**
 * A sensor with any channels, which exists only in a simulation. It also stands in for the chips of
 * a sensor of range or bearing, whose own code then works on their readings.
 */
final class SimulatedDriver implements Driver {
  static final String NAME = "simulated";
  static final String RANGE = "range";
  static final String BEARING = "bearing";
  private static final Map<String, Kind> KINDS =
      Map.of("range-bearing", Kind.SIGHTING, RANGE, Kind.RANGE, BEARING, Kind.BEARING);

  /** Whether a reading is the mean over the period, as a chip's is, and not an instant's value. */
  private static final String AVERAGED = "averaged";

  /** Where the parts of a sighting get their readings. */
  interface Parts extends SensorContext {
    Sensor part(String channel);
  }

  /**
   * Has each range and bearing taken from a fixed place, by a part that sees what its chip would. A
   * fixed bearing stays as it is, since it is no reading.
   */
  static void takeOverSightings(Section root) {
    for (Section node : root.tables("node")) {
      for (Section sensor : node.tables("sensor")) {
        Kind kind = KINDS.get(sensor.text("driver", ""));
        if (kind != null) {
          takeOver(sensor, kind);
        }
      }
    }
  }

  private static void takeOver(Section sensor, Kind kind) {
    if (kind != Kind.BEARING) {
      Section old = part(sensor, RANGE);
      boolean stated = RangeBearingDriver.knowsRangeNoise(kind, old);
      takeOver(sensor, RANGE, RangeBearingDriver.usualRangeSd(kind, old), stated);
      if (kind == Kind.RANGE
          && !sensor.has("heading")
          && FieldOfView.read(old).coneDegrees() < 360) {
        sensor.warn("driver", "is simulated as seeing all round; give the heading of its cone");
      }
    }
    boolean fixed =
        sensor.has(BEARING) && (!sensor.hasTable(BEARING) || sensor.table(BEARING).has("angle"));
    if (kind == Kind.BEARING) {
      takeOver(sensor, BEARING, Math.toDegrees(RangeBearingDriver.LONE_BEARING_SD), false);
    } else if (kind == Kind.SIGHTING && !fixed) {
      takeOver(sensor, BEARING, Math.toDegrees(RangeBearingDriver.BEARING_SD), true);
    } else if (sensor.hasTable(BEARING)) {
      sensor.table(BEARING).remove(TrueSensor.KEY);
    }
    for (String pose : List.of("heading", "x", "y")) {
      if (sensor.hasTable(pose) && sensor.table(pose).has("driver")) {
        sensor.remove(pose);
      }
    }
  }

  private static Section part(Section sensor, String channel) {
    return sensor.hasTable(channel) ? sensor.table(channel) : sensor.detached(channel);
  }

  /** {@code known} says whether a node would take the usual noise as stated. */
  private static void takeOver(Section sensor, String channel, double usualNoise, boolean known) {
    Section old = part(sensor, channel);
    double unit = old.text("unit", "").equals("radians") ? Math.toDegrees(1) : 1;
    double noise = old.has("noise") ? unit * old.positive("noise", 1) : usualNoise;
    double trueNoise = unit * old.number(TrueSensor.KEY, noise / unit, 0, Double.MAX_VALUE);
    boolean chip =
        channel.equals(RANGE) && !List.of("", NAME, "recorded").contains(old.text("driver", ""));
    FieldOfView view = FieldOfView.read(old);
    sensor.remove(channel);
    Section part = sensor.open(channel);
    part.put("driver", NAME);
    part.put("channel", channel);
    part.put(AVERAGED, chip);
    part.put(TrueSensor.KEY, trueNoise);
    if (known || old.has("noise")) {
      part.put("noise", noise);
    }
    if (Double.isFinite(view.reach())) {
      part.put("reach", view.reach());
    }
    if (view.coneDegrees() < 360) {
      part.put("cone", view.coneDegrees());
    }
  }

  /** The true noise of a part that was taken over; 0 if there is no such part. */
  static double trueNoise(Section sensor, String channel) {
    return sensor.hasTable(channel) ? sensor.table(channel).number(TrueSensor.KEY, 0) : 0;
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    double age = settings.flag(AVERAGED, false) ? Channel.MEAN_OVER_PERIOD : 0;
    return new Setup(channels.stream().map(name -> new Channel(name, "", 0).aged(age)).toList());
  }

  private record Setup(List<Channel> channels) implements SensorSetup {
    @Override
    public Sensor open(SensorContext context) {
      if (context instanceof Parts parts) {
        return parts.part(channels.get(0).name());
      }
      throw new IllegalStateException("a simulated sensor needs a simulation");
    }
  }
}
