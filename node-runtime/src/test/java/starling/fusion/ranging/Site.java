package starling.fusion.ranging;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.fusion.Estimate;
import starling.fusion.Estimator;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.SensorSpec;
import starling.sensor.Channel;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.settings.Document;

/** One node's estimator, configured from a network file, and given readings by the test. */
final class Site {
  static final double[][] SQUARE = {{0, 0}, {10, 0}, {10, 10}, {0, 10}};

  final List<String> notes = new ArrayList<>();
  final Network network;
  final Estimate estimate;
  private final Estimator estimator;
  private final Readings readings = new Readings(512, 2);
  private long step;

  /** A node at each place, with ids from 0. The drivers are used in turn. */
  Site(double[][] places, String drivers, String... settings) {
    StringBuilder text = new StringBuilder("network.period = '100ms'\nmodel.axes = ['x', 'y']\n");
    String[] names = drivers.split(" ", -1);
    for (int id = 0; id < places.length; id++) {
      String driver = names[id % names.length];
      text.append("[[node]]\nid = %d\nposition = %s\n".formatted(id, Arrays.toString(places[id])));
      text.append(
          "[[node.sensor]]\ndriver = '%s'\nmeasures = { x = 'x', y = 'y' }\n".formatted(driver));
      for (String part : driver.split("-", -1)) {
        text.append(part).append(" = { driver = 'recorded' }\n");
      }
    }
    Document document = Document.parse("site", Path.of(""), text.toString());
    List.of(settings).forEach(document::set);
    network = new NetworkReader(notes::add).with(new Unread()).read(document);
    estimator = network.estimator().create(network.plan(0).nodeSpec());
    estimate =
        new Estimate(network.subject().model().states(), network.estimator().extraColumns().size());
  }

  /** Queues a range in metres or a bearing in degrees; nothing for NaN. */
  void give(int node, int age, double value) {
    if (!Double.isNaN(value)) {
      reading(node, age).values[0] = value;
    }
  }

  /** Queues a reading for the caller to fill in. */
  Reading reading(int node, int age) {
    SensorSpec spec = network.node(node).sensors().get(0).spec();
    Reading reading = readings.add(new Reading(2));
    reading.origin = node;
    reading.source = node;
    reading.age = age;
    reading.axes = spec.axes();
    reading.describe(spec);
    return reading;
  }

  Estimate step() {
    readings.sort();
    estimator.update(step++, readings);
    readings.clear();
    estimate.clear();
    estimator.publish(estimate);
    return estimate;
  }

  double error(int axis, double[] truth) {
    return estimate.state[network.subject().firstState(axis)] - truth[axis];
  }

  double distance(double[] truth) {
    return Math.hypot(error(0, truth), error(1, truth));
  }

  double deviation(int axis) {
    int state = network.subject().firstState(axis);
    return Math.sqrt(estimate.covariance[state * estimate.state.length + state]);
  }

  private static final class Unread implements Driver, SensorSetup {
    @Override
    public String name() {
      return "recorded";
    }

    @Override
    public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
      return this;
    }

    @Override
    public List<Channel> channels() {
      return List.of();
    }

    @Override
    public Sensor open(SensorContext context) {
      throw new UnsupportedOperationException();
    }
  }
}
