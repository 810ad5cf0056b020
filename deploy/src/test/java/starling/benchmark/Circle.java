package starling.benchmark;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.sensor.Channel;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.settings.Document;

/**
 * A target that goes round a circle, and nodes that each read its x and y with noise: four states
 * and two readings. The readings are made beforehand, so that they cost next to nothing.
 */
final class Circle implements Driver {
  private static final int STEPS = 4096;
  private static final double RADIUS = 100;

  private int sensors;

  /** So many nodes that all hear each other, with default settings but for the overrides. */
  static Network network(int nodes, String... overrides) {
    StringBuilder toml =
        new StringBuilder(
            """
            network.period = "100ms"
            model = { axes = ["x", "y"], process_noise = 0.1 }
            """);
    for (int id = 1; id <= nodes; id++) {
      toml.append(
          """
          [[node]]
          id = %d
          sensor = [{ driver = "circle", noise = 1, measures = { x = "x", y = "y" } }]
          """
              .formatted(id));
    }
    Document document = Document.parse("circle.toml", Path.of(""), toml.toString());
    List.of(overrides).forEach(document::set);
    return new NetworkReader(warning -> {}).with(new Circle()).read(document);
  }

  /** One sensor's readings over a lap, as x and y in turn. */
  static double[] readings(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] readings = new double[2 * STEPS];
    for (int i = 0; i < readings.length; i++) {
      readings[i] = truth(i / 2, i % 2) + random.nextGaussian();
    }
    return readings;
  }

  static double truth(long step, int axis) {
    return RADIUS * Math.cos(2 * Math.PI * ((double) step / STEPS - axis / 4.0));
  }

  /** Where a step's x is among the readings. */
  static int at(long step) {
    return 2 * (int) (step & (STEPS - 1));
  }

  @Override
  public String name() {
    return "circle";
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    double[] readings = readings(++sensors);
    return new SensorSetup() {
      @Override
      public List<Channel> channels() {
        return channels.stream().map(name -> new Channel(name, "", 0)).toList();
      }

      @Override
      public Sensor open(SensorContext sensorContext) {
        return (step, nowNanos, out) -> {
          out.set(0, readings[at(step)]);
          out.set(1, readings[at(step) + 1]);
        };
      }
    };
  }
}
