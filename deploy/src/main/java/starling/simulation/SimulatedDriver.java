package starling.simulation;

import java.util.List;
import starling.sensor.Channel;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.rangebearing.RangeBearingDriver;
import starling.settings.Section;

/**
 * A sensor with any channels, which exists only in a simulation. It also stands in for the chips of
 * a {@code range-bearing} sensor, whose own code then turns their readings into a position.
 */
final class SimulatedDriver implements Driver {
  static final String NAME = "simulated";
  static final String SIGHTING = "range-bearing";
  static final String RANGE = "range";
  static final String BEARING = "bearing";

  /** Whether a reading is the mean over the period, as a chip's is, and not an instant's value. */
  private static final String AVERAGED = "averaged";

  /** Where the parts of a sighting get their readings. */
  interface Parts extends SensorContext {
    Sensor part(String channel);
  }

  /** Has each sighting taken from its node's position, with a bearing from +x in degrees. */
  static void takeOverSightings(Section root) {
    for (Section node : root.tables("node")) {
      for (Section sensor : node.tables("sensor")) {
        if (sensor.text("driver", "").equals(SIGHTING)) {
          boolean pans = sensor.hasTable(BEARING) && !sensor.table(BEARING).has("angle");
          takeOver(sensor, RANGE, RangeBearingDriver.RANGE_SD);
          takeOver(
              sensor,
              BEARING,
              Math.toDegrees(
                  pans ? RangeBearingDriver.BEARING_SD : RangeBearingDriver.FIXED_BEARING_SD));
          List.of("heading", "x", "y").forEach(sensor::remove);
        }
      }
    }
  }

  private static void takeOver(Section sensor, String channel, double usualNoise) {
    Section old = sensor.hasTable(channel) ? sensor.table(channel) : sensor.detached(channel);
    double unit = old.text("unit", "").equals("radians") ? Math.toDegrees(1) : 1;
    double noise = old.has("noise") ? unit * old.positive("noise", 1) : usualNoise;
    double trueNoise = unit * old.number(TrueSensor.KEY, noise / unit, 0, Double.MAX_VALUE);
    boolean chip =
        channel.equals(RANGE) && !List.of("", NAME, "recorded").contains(old.text("driver", ""));
    sensor.remove(channel);
    Section part = sensor.open(channel);
    part.put("driver", NAME);
    part.put("channel", channel);
    part.put(AVERAGED, chip);
    part.put("noise", noise);
    part.put(TrueSensor.KEY, trueNoise);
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
