package starling.demo;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import starling.config.Network;
import starling.fusion.trust.Verdict;
import starling.host.LiveNode;
import starling.host.NodeTelemetry;
import starling.host.StateStore;
import starling.node.NodeListener;
import starling.node.NodePlan;
import starling.node.StepResult;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.World;
import starling.sensor.pi4j.Pi4jBoard;
import starling.telemetry.EstimateCsv;

/**
 * One node of the demo on its own thread, with its latest step and its errors against the truth.
 */
final class DemoNode implements NodeListener {
  private static final long HALT_MILLIS = 5000;

  /** A node's latest step, by axis; NaN where there is no number. */
  record View(double[] readings, double[] estimates, double[] truth, String status, int sources) {}

  /** Sums of squared errors, and how many went into each. */
  record Errors(double rawSquares, long rawCount, double estimateSquares, long estimateCount) {}

  final int id;
  final EmulatedBoard chips;

  private final Network network;
  private final NodePlan plan;
  private final List<byte[]> keys;
  private final Path stateFolder;
  private final World world;
  private final double[] readings;
  private @Nullable LiveNode live;
  private @Nullable NodeTelemetry watch;
  private @Nullable Thread thread;

  private volatile View view;
  private volatile Errors errors = new Errors(0, 0, 0, 0);

  DemoNode(Network network, int id, List<byte[]> keys, Path stateFolder, World world) {
    this.network = network;
    this.id = id;
    this.keys = keys;
    this.stateFolder = stateFolder;
    this.world = world;
    plan = network.plan(id);
    chips = new EmulatedBoard(System::nanoTime, System.nanoTime());
    plan.sensors().forEach(sensor -> sensor.setup().emulate(chips, world));
    readings = blank(plan);
    view = new View(blank(plan), blank(plan), blank(plan), "off", 0);
  }

  void boot() throws IOException {
    StateStore state = StateStore.open(stateFolder, id);
    // The first node stays up throughout, so it is the one to watch.
    watch =
        id == network.nodes().get(0).id() ? new NodeTelemetry(network, state, true, this) : null;
    LiveNode node =
        new LiveNode(
            plan,
            keys,
            network.radio().encryption(),
            network.radio().open(network, id, true, state::memory),
            Pi4jBoard.emulated(chips),
            state,
            watch == null ? this : watch);
    if (watch != null) {
      watch.start(node.node());
    }
    live = node;
    thread = new Thread(() -> node.run(Long.MAX_VALUE), "starling-node-" + id);
    thread.start();
  }

  void halt() throws IOException {
    if (live == null || thread == null) {
      return;
    }
    try (LiveNode node = live) {
      node.stop();
      thread.join(HALT_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (watch != null) {
      watch.close();
    }
    live = null;
    view = new View(blank(plan), blank(plan), blank(plan), "off", 0);
  }

  Optional<String> pageAddress() {
    return watch == null ? Optional.empty() : watch.pageAddress();
  }

  View view() {
    return view;
  }

  Errors errors() {
    return errors;
  }

  @Override
  public void onReading(long step, int sensor, int axis, double value, Verdict verdict) {
    if (verdict != Verdict.RELEASED && verdict != Verdict.DROPPED) {
      readings[axis] = value;
    }
  }

  @Override
  public void onStep(StepResult result) {
    long agoNanos = System.currentTimeMillis() * 1_000_000 - result.utcNanos;
    long stepNanos = System.nanoTime() - agoNanos;
    double[] truth =
        plan.subject().axes().stream().mapToDouble(axis -> world.value(axis, stepNanos)).toArray();
    double raw = squaredDistance(readings, truth);
    double estimate = squaredDistance(result.values, truth);
    Errors sums = errors;
    errors =
        new Errors(
            sums.rawSquares + (Double.isNaN(raw) ? 0 : raw),
            sums.rawCount + (Double.isNaN(raw) ? 0 : 1),
            sums.estimateSquares + (Double.isNaN(estimate) ? 0 : estimate),
            sums.estimateCount + (Double.isNaN(estimate) ? 0 : 1));
    String status = EstimateCsv.word(result.estimate.status);
    view =
        new View(readings.clone(), result.values.clone(), truth, status, result.estimate.sources);
    Arrays.fill(readings, Double.NaN);
  }

  private static double squaredDistance(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return sum;
  }

  private static double[] blank(NodePlan plan) {
    double[] values = new double[plan.subject().axes().size()];
    Arrays.fill(values, Double.NaN);
    return values;
  }
}
