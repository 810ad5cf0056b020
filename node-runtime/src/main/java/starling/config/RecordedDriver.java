package starling.config;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import starling.input.BadInputException;
import starling.sensor.Channel;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.table.NumberTable;

/** Plays a CSV file: at each step, data row (step modulo the row count). Channels are columns. */
final class RecordedDriver implements Driver {
  private final Consumer<String> notes;

  RecordedDriver(Consumer<String> notes) {
    this.notes = notes;
  }

  @Override
  public String name() {
    return "recorded";
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    settings.require("file", "\"bench.csv\"");
    Path file = settings.path("file");
    double missing = settings.number("missing", Double.NaN, -Double.MAX_VALUE, Double.MAX_VALUE);
    NumberTable table = null;
    try {
      if (file != null && !channels.isEmpty()) {
        table = NumberTable.read(file, channels, notes);
      }
    } catch (BadInputException e) {
      settings.problem("file", String.valueOf(e.getMessage()));
    }
    return new Recording(
        channels.stream().map(name -> new Channel(name, "", 0)).toList(), table, missing);
  }

  private record Recording(List<Channel> channels, @Nullable NumberTable table, double missing)
      implements SensorSetup {
    @Override
    public Sensor open(SensorContext context) {
      NumberTable rows = table;
      if (rows == null) {
        throw new IllegalStateException("a network with an unreadable recording cannot run");
      }
      int columns = channels.size();
      return (step, nowNanos, out) -> {
        for (int column = 0; column < columns; column++) {
          double value = rows.value(Math.floorMod(step, rows.rows()), column);
          if (!Double.isNaN(value) && value != missing) {
            out.set(column, value);
          }
        }
      };
    }
  }
}
