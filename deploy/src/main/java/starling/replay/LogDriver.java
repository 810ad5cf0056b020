package starling.replay;

import java.util.ArrayList;
import java.util.List;
import starling.sensor.Channel;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;

/** Takes the place of {@code recorded} in a replay: its sensors show the log's present row. */
final class LogDriver implements Driver {
  static final String NAME = "recorded";

  private final List<String> columns;
  private final boolean held;
  private double[] values = {};
  private boolean[] present = {};

  /** A driver for a log with these columns. Any others that sensors ask for are added. */
  LogDriver(List<String> columns, boolean held) {
    this.held = held;
    this.columns = new ArrayList<>(columns);
  }

  List<String> columns() {
    return List.copyOf(columns);
  }

  void show(double[] rowValues, boolean[] rowPresent) {
    values = rowValues;
    present = rowPresent;
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    // The log takes the place of the sensor's own file.
    settings.has("file");
    double missing = settings.number("missing", Double.NaN, -Double.MAX_VALUE, Double.MAX_VALUE);
    channels.stream().filter(name -> !columns.contains(name)).forEach(columns::add);
    int[] indices = channels.stream().mapToInt(columns::indexOf).toArray();
    return new SensorSetup() {
      @Override
      public List<Channel> channels() {
        return channels.stream().map(name -> new Channel(name, "", 0)).toList();
      }

      @Override
      public boolean holdsValues() {
        return held;
      }

      @Override
      public Sensor open(SensorContext sensorContext) {
        return (step, nowNanos, out) -> {
          for (int i = 0; i < indices.length; i++) {
            if (present[indices[i]] && values[indices[i]] != missing) {
              out.set(i, values[indices[i]]);
            }
          }
        };
      }
    };
  }
}
