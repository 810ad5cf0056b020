package starling.virtual;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.node.NodeCounter;
import starling.node.NodeEvent;
import starling.node.NodeListener;
import starling.node.NodePlan;
import starling.node.StepResult;
import starling.problem.ProblemKey;
import starling.problem.ProblemList;
import starling.radio.frame.FrameCounter;
import starling.radio.frame.HmacTagger;
import starling.sensor.Channel;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.settings.Document;

/** Real nodes with real tags on simulated time, each with one sensor of x and y, and a record. */
final class RadioBench {
  static final long SECOND = 1_000_000_000L;
  static final long HOUR = 3600 * SECOND;

  /** What a host reads on an axis at a true time; NaN for nothing. */
  interface Signal {
    double at(int host, int axis, long nanos);
  }

  /** One published step. */
  record Row(
      long sampledNanos, long step, long utcNanos, boolean utcSure, int sources, double[] numbers) {
    double x() {
      return numbers[0];
    }
  }

  final Network network;
  final VirtualNetwork virtual;
  final List<List<Row>> rows = new ArrayList<>();
  final List<List<String>> logs = new ArrayList<>();
  Signal signal =
      (host, axis, nanos) -> 20 + axis + nanos * 1e-11 + noise(host, axis, nanos / SECOND);

  /** Nodes 1 to {@code nodes}; {@code extra} gives more lines for the table of each, by id. */
  RadioBench(String period, String tables, int nodes, IntFunction<String> extra) {
    network = read(period, tables, nodes, extra);
    virtual = new VirtualNetwork(network, 1);
    for (VirtualHost host : virtual.hosts()) {
      Recorder recorder = new Recorder(host.index);
      NodePlan plan = host.plan();
      host.setPlan(plan.with(plan.schedule(), List.of(plan.sensors().get(0).fedBy(recorder))));
      host.setListener(recorder);
      host.setTagger(tagger(1));
    }
  }

  RadioBench(String period, String tables, int nodes) {
    this(period, tables, nodes, id -> "");
  }

  static Network read(String period, String tables, int nodes, IntFunction<String> extra) {
    StringBuilder text = new StringBuilder("[network]\nperiod = '" + period + "'\n");
    text.append("[model]\ntype = 'polynomial'\norder = 1\naxes = ['x', 'y']\n").append(tables);
    for (int id = 1; id <= nodes; id++) {
      text.append("\n[[node]]\nid = ").append(id).append('\n').append(extra.apply(id));
      text.append("\n[[node.sensor]]\ndriver = 'signal'\nmeasures = { x = 'x', y = 'y' }\n");
    }
    return new NetworkReader(note -> {})
        .with(new Unwired())
        .read(Document.parse("bench.toml", Path.of(""), text.toString()));
  }

  static HmacTagger tagger(int fill) {
    return new HmacTagger(keys(fill));
  }

  /** Keys that are each one byte repeated. */
  static List<byte[]> keys(int... fills) {
    List<byte[]> keys = new ArrayList<>();
    for (int fill : fills) {
      byte[] key = new byte[HmacTagger.KEY_BYTES];
      Arrays.fill(key, (byte) fill);
      keys.add(key);
    }
    return keys;
  }

  /** Unit Gaussian noise that is the same whenever it is asked for. */
  static double noise(int host, int axis, long index) {
    return new SplittableRandom(index * 1024 + 2L * host + axis).nextGaussian();
  }

  VirtualHost host(int index) {
    return virtual.hosts().get(index);
  }

  void runFor(long nanos) {
    virtual.runUntil(virtual.nowNanos() + nanos);
  }

  Row last(int host) {
    return rows.get(host).get(rows.get(host).size() - 1);
  }

  long count(int host, FrameCounter counter) {
    return host(host).node().endpoint().count(counter);
  }

  long count(int host, NodeCounter counter) {
    return host(host).node().count(counter);
  }

  /** A host's problems, sorted, each as its code, its node and any axis. */
  List<String> problems(int host) {
    ProblemList list = host(host).node().problems();
    return IntStream.range(0, list.size())
        .mapToObj(list::get)
        .filter(ProblemList.Entry::started)
        .map(
            entry -> {
              ProblemKey key = ProblemKey.of(entry.key());
              String axis = key.code().namesAxis() ? " " + entry.text() : "";
              return key.code().word() + " " + key.node() + axis;
            })
        .sorted()
        .toList();
  }

  boolean logged(int host, String text) {
    return logs.get(host).stream().anyMatch(line -> line.contains(text));
  }

  private final class Recorder implements SensorSetup, NodeListener {
    private final int host;
    private long sampledNanos;

    Recorder(int host) {
      this.host = host;
      rows.add(new ArrayList<>());
      logs.add(new ArrayList<>());
    }

    @Override
    public List<Channel> channels() {
      return Unwired.CHANNELS;
    }

    @Override
    public Sensor open(SensorContext context) {
      return (step, nowNanos, out) -> {
        sampledNanos = virtual.nowNanos();
        for (int axis = 0; axis < 2; axis++) {
          double value = signal.at(host, axis, sampledNanos);
          if (!Double.isNaN(value)) {
            out.set(axis, value);
          }
        }
      };
    }

    @Override
    public void onStep(StepResult result) {
      double[] numbers = {
        result.values[0], result.values[1], result.rates[0], result.rates[1], result.deviations[0]
      };
      rows.get(host)
          .add(
              new Row(
                  sampledNanos,
                  result.step,
                  result.utcNanos,
                  result.utcSure,
                  result.estimate.sources,
                  numbers));
    }

    @Override
    public void onEvent(NodeEvent event, int subject, long detail, String text) {
      logs.get(host).add(event.describe(subject, detail, text));
    }
  }

  private static final class Unwired implements Driver, SensorSetup {
    static final List<Channel> CHANNELS = List.of(new Channel("x", "", 0), new Channel("y", "", 0));

    @Override
    public String name() {
      return "signal";
    }

    @Override
    public SensorSetup configure(Settings settings, List<String> names, DriverContext context) {
      return this;
    }

    @Override
    public List<Channel> channels() {
      return CHANNELS;
    }

    @Override
    public Sensor open(SensorContext context) {
      return (step, nowNanos, out) -> {};
    }
  }
}
