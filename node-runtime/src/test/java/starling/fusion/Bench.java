package starling.fusion;

import com.google.gson.JsonElement;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.filter.Golden;
import starling.node.Node;
import starling.node.StepResult;
import starling.radio.frame.Frame;
import starling.radio.frame.FrameKind;
import starling.sensor.Channel;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.settings.Document;
import starling.virtual.Medium;
import starling.virtual.VirtualHost;
import starling.virtual.VirtualNetwork;

/**
 * The real nodes of a network file on simulated time, with sensors that a test feeds: those of the
 * driver "fed", numbered from 0 in the order of the file. Nodes are numbered likewise.
 */
public final class Bench {
  /** Whether a frame is lost. The round is 0 for readings. */
  public interface Loss {
    boolean test(int round, int from, int to);
  }

  public final Network network;
  public final VirtualNetwork nodes;
  public final List<String> warnings = new ArrayList<>();

  private final Map<Integer, double[]> fed = new HashMap<>();
  private final List<StepResult> results = new ArrayList<>();
  private int sensors;
  private long step;

  public Bench(String toml, String... overrides) {
    Document document = Document.parse("test.toml", Path.of(""), toml);
    Arrays.stream(overrides).forEach(document::set);
    network = new NetworkReader(warnings::add).with(new Fed()).read(document);
    nodes = new VirtualNetwork(network, 1);
    for (VirtualHost host : nodes.hosts()) {
      StepResult result = new StepResult(host.plan());
      results.add(result);
      host.setListener(result::set);
    }
    nodes.bootAll();
  }

  /** A [[node]] table; null neighbours are all nodes. */
  public static String node(int id, List<Integer> neighbours) {
    return "[[node]]\nid = "
        + id
        + "\n"
        + (neighbours == null ? "" : "neighbours = " + neighbours + "\n");
  }

  /** A fed sensor of some axes, with further lines for its table. */
  public static String sensor(String lines, String... axes) {
    String measures =
        Arrays.stream(axes).map(a -> a + " = \"" + a + "\"").collect(Collectors.joining(", "));
    return "[[node.sensor]]\ndriver = \"fed\"\nmeasures = { " + measures + " }\n" + lines + "\n";
  }

  /** A node's neighbours in a golden vector's list of edges. */
  public static List<Integer> neighbours(JsonElement edges, int node) {
    double[] ends = Golden.flat(edges);
    return IntStream.range(0, ends.length)
        .filter(i -> ends[i] == node)
        .mapToObj(i -> (int) ends[i ^ 1])
        .toList();
  }

  /** A flat square matrix as TOML. */
  public static String square(double[] flat) {
    int n = (int) Math.round(Math.sqrt(flat.length));
    return IntStream.range(0, n)
        .mapToObj(row -> Arrays.toString(Arrays.copyOfRange(flat, row * n, row * n + n)))
        .toList()
        .toString();
  }

  /** Before any step, makes the first one step -1, which is the time of the prior. */
  public Bench leadIn() {
    nodes.leadIn();
    nodes.bootAll();
    step = -1;
    return this;
  }

  /** Gives a sensor its values for the next step alone. */
  public Bench feed(int sensor, double... values) {
    fed.put(sensor, values);
    return this;
  }

  /** The same from a golden vector, where null is no reading. */
  public Bench feed(int sensor, JsonElement values) {
    return values.isJsonNull() ? this : feed(sensor, Golden.flat(values));
  }

  /** Says which frames are lost from now on. Greetings never are. */
  public void lose(Loss loss) {
    nodes.setMedium(
        (from, to, nowNanos, frame, length) -> {
          FrameKind kind = FrameKind.values()[frame[0] & 0x0F];
          int round = kind == FrameKind.ROUND ? frame[Frame.HEADER_BYTES] : 0;
          return kind != FrameKind.GREETING && loss.test(round, from, to) ? Medium.LOST : 0;
        });
  }

  /** Runs one step, and returns the first node's result. */
  public StepResult step() {
    nodes.runThrough(step++);
    fed.clear();
    return result(0);
  }

  /** What a node last published; reused. */
  public StepResult result(int node) {
    return results.get(node);
  }

  public Node node(int node) {
    return nodes.hosts().get(node).node();
  }

  private final class Fed implements Driver {
    @Override
    public String name() {
      return "fed";
    }

    @Override
    public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
      Integer number = sensors++;
      return new SensorSetup() {
        @Override
        public List<Channel> channels() {
          return channels.stream().map(name -> new Channel(name, "", 0)).toList();
        }

        @Override
        public Sensor open(SensorContext sensorContext) {
          return (atStep, nowNanos, out) -> {
            double[] values = fed.get(number);
            for (int i = 0; values != null && i < values.length; i++) {
              out.set(i, values[i]);
            }
          };
        }
      };
    }
  }
}
