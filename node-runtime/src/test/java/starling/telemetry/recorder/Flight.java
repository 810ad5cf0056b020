package starling.telemetry.recorder;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.fusion.trust.Verdict;
import starling.node.NodeEvent;
import starling.node.NodeListener;
import starling.node.StepResult;
import starling.settings.Document;
import starling.telemetry.EstimateCsv;
import starling.virtual.Medium;
import starling.virtual.VirtualHost;
import starling.virtual.VirtualNetwork;

/** Three nodes on a lossy, slow radio, with spikes and gaps in their data. Node 1 is recorded. */
final class Flight implements NodeListener {
  private static final String NETWORK =
      """
      network = { period = "1s" }
      model = { order = 1, axes = ["x", "y"], process_noise = 0.01 }
      recorder = { flush = "5s" }
      """;
  private static final String NODE =
      """
      [[node]]
      id = %d
      sensor = [{ driver = "recorded", file = "data.csv", noise = 0.3, measures = { x = "x%<d", y = "y%<d" } }]
      """;

  /** What a replay printed, less its header, and what it said. */
  record Played(List<String> rows, String notes) {}

  final Network network;
  final VirtualNetwork virtual;
  final VirtualHost host;
  final Recorder recorder;
  final Path folder;

  /** What node 1 published. */
  final List<String> rows = new ArrayList<>();

  /** The first verdict on each value, as "step,node,axis,value,verdict". */
  final List<String> verdicts = new ArrayList<>();

  private final EstimateCsv columns;
  private long step;

  Flight(Path folder, UnaryOperator<RecordingStore> disk, String... overrides) throws IOException {
    this.folder = Files.createDirectories(folder);
    Files.writeString(folder.resolve("data.csv"), data());
    String text = NETWORK + NODE.formatted(1) + NODE.formatted(2) + NODE.formatted(3);
    Document document = Document.parse("flight.toml", folder, text);
    List.of(overrides).forEach(document::set);
    network = new NetworkReader(note -> {}).read(document);
    virtual = new VirtualNetwork(network, 1);
    SplittableRandom random = new SplittableRandom(2);
    virtual.setMedium(
        (from, to, now, frame, length) -> {
          double draw = random.nextDouble();
          return draw < 0.1 ? Medium.LOST : draw < 0.15 ? 1_300_000_000 : 1_000_000;
        });
    host = virtual.hosts().get(0);
    columns = new EstimateCsv(host.plan(), network.subject().axes());
    host.setListener(this);
    virtual.bootAll();
    RecordingStore store = new Folder(folder, 1, network.telemetry().recorder().maxBytes());
    recorder = new Recorder(host.node(), 7, network.telemetry(), disk.apply(store));
  }

  private static String data() {
    Random random = new Random(3);
    StringBuilder text = new StringBuilder("x1,y1,x2,y2,x3,y3\n");
    for (int row = 0; row < 500; row++) {
      for (int column = 0; column < 6; column++) {
        double value = 5 * Math.sin(row / 40.0 + column % 2) + 0.3 * random.nextGaussian();
        double draw = random.nextDouble();
        text.append(draw < 0.03 ? "" : draw < 0.05 ? value + 50 : value);
        text.append(column < 5 ? "," : "\n");
      }
    }
    return text.toString();
  }

  /** Runs with a disk that keeps up, as it would in real time. */
  void run(int steps) {
    for (int i = 0; i < steps; i++) {
      race(1);
      awaitDisk();
    }
  }

  void race(int steps) {
    step += steps;
    virtual.runThrough(step - 1);
  }

  void awaitDisk() {
    long startNanos = System.nanoTime();
    while (!recorder.idle()) {
      assertTrue(System.nanoTime() - startNanos < 60_000_000_000L, "the disk never caught up");
      LockSupport.parkNanos(50_000);
    }
  }

  void land() {
    recorder.close();
    awaitDisk();
  }

  List<Path> files() throws IOException {
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(file -> file.toString().endsWith(".flight")).sorted().toList();
    }
  }

  static Played play(Path path, Recording.Output output, String... overrides) throws IOException {
    StringWriter out = new StringWriter();
    List<String> notes = new ArrayList<>();
    new Recording(id -> true, List.of(overrides), output, new PrintWriter(out), notes::add)
        .play(path);
    return new Played(out.toString().lines().skip(1).toList(), String.join("\n", notes));
  }

  @Override
  public void onStep(StepResult result) {
    rows.add(columns.liveRow(result).strip());
    recorder.onStep(result);
  }

  @Override
  public void onReading(long at, int sensor, int axis, double value, Verdict verdict) {
    onHeard(at, 1, sensor, axis, value, verdict);
  }

  @Override
  public void onHeard(long at, int node, int sensor, int axis, double value, Verdict verdict) {
    if (verdict != Verdict.RELEASED && verdict != Verdict.DROPPED) {
      verdicts.add(at + "," + node + "," + axis + "," + value + "," + verdict);
    }
    recorder.onHeard(at, node, sensor, axis, value, verdict);
  }

  @Override
  public void onEvent(NodeEvent event, int subject, long detail, String text) {
    recorder.onEvent(event, subject, detail, text);
  }
}
