package starling.trials;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.filter.Status;
import starling.node.Node;
import starling.node.StepResult;
import starling.sensor.Channel;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.settings.Document;
import starling.virtual.VirtualHost;
import starling.virtual.VirtualNetwork;

/** Real nodes on simulated time, each with one sensor that plays a column of a table. */
final class Fleet {
  final VirtualNetwork nodes;
  private final double[][] readings;
  private final List<StepResult> results = new ArrayList<>();
  private final boolean[] published;
  private int step;

  /** What one node published in each step. */
  record Output(double[] values, double[] deviations, boolean[] ok) {}

  /** Readings are by step and node, with NaN for none. {@code nodeLines} go into node tables. */
  Fleet(double[][] readings, List<String> nodeLines, String... overrides) {
    this.readings = readings;
    StringBuilder toml = new StringBuilder("network.period = \"1s\"\nmodel.axes = [\"x\"]\n");
    for (int node = 0; node < readings[0].length; node++) {
      toml.append("[[node]]\nid = ").append(node + 1).append('\n');
      toml.append(node < nodeLines.size() ? nodeLines.get(node) : "");
      toml.append("\nsensor = [{ driver = \"table\", measures = { x = \"x\" } }]\n");
    }
    Document document = Document.parse("fleet.toml", Path.of(""), toml.toString());
    Arrays.stream(overrides).forEach(document::set);
    Network network = new NetworkReader(note -> {}).with(new Table()).read(document);
    nodes = new VirtualNetwork(network, network.schedule(), network.roomyFrameBytes() + 512, 1);
    published = new boolean[readings[0].length];
    for (VirtualHost host : nodes.hosts()) {
      int node = results.size();
      results.add(new StepResult(host.plan()));
      host.setListener(
          result -> {
            results.get(node).set(result);
            published[node] = true;
          });
    }
    nodes.bootAll();
  }

  /** The first node's output, with default settings and a perfect link, as `replay` gives it. */
  static Output play(double[][] readings, String... overrides) {
    Fleet fleet = new Fleet(readings, List.of(), overrides);
    int steps = readings.length;
    Output out = new Output(new double[steps], new double[steps], new boolean[steps]);
    for (int k = 0; k < steps; k++) {
      fleet.step();
      out.values[k] = fleet.result(0).values[0];
      out.deviations[k] = fleet.result(0).deviations[0];
      out.ok[k] = fleet.isOk(0);
    }
    return out;
  }

  void step() {
    Arrays.fill(published, false);
    nodes.runThrough(step);
    step++;
  }

  StepResult result(int node) {
    return results.get(node);
  }

  /** Whether a node published a row with the status ok in the last step. */
  boolean isOk(int node) {
    return published[node] && results.get(node).estimate.status == Status.OK;
  }

  Node node(int node) {
    return nodes.hosts().get(node).node();
  }

  private final class Table implements Driver {
    private int columns;

    @Override
    public String name() {
      return "table";
    }

    @Override
    public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
      int column = columns++;
      return new SensorSetup() {
        @Override
        public List<Channel> channels() {
          return List.of(new Channel("x", "", 0));
        }

        @Override
        public Sensor open(SensorContext sensorContext) {
          return (atStep, nowNanos, out) -> {
            if (!Double.isNaN(readings[step][column])) {
              out.set(0, readings[step][column]);
            }
          };
        }
      };
    }
  }
}
