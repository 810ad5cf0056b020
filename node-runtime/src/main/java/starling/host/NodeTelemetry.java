package starling.host;

import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;
import starling.config.MqttConfig;
import starling.config.Network;
import starling.config.TelemetryConfig;
import starling.fusion.trust.Verdict;
import starling.node.Node;
import starling.node.NodeEvent;
import starling.node.NodeListener;
import starling.node.StepResult;
import starling.problem.ProblemCode;
import starling.problem.ProblemList;
import starling.telemetry.AxisLabel;
import starling.telemetry.HealthFeed;
import starling.telemetry.NodeHealth;
import starling.telemetry.StepFeed;
import starling.telemetry.Trend;
import starling.telemetry.mqtt.Publisher;
import starling.telemetry.recorder.Recorder;
import starling.telemetry.status.Report;
import starling.telemetry.status.Routes;
import starling.telemetry.status.StatusServer;

/**
 * Wires a live node to its saved knowledge, flight recorder, status page and MQTT uplink, as the
 * network file asks. Make it the node's listener, {@link #start} it before the node runs, and close
 * it after.
 */
public final class NodeTelemetry implements NodeListener, AutoCloseable {
  private static final String LOOPBACK_HOST = "localhost|127(\\.\\d+){3}|\\[::1\\]";

  private static final long HISTORY_SAVE_NANOS = TimeUnit.MINUTES.toNanos(10);

  private final Network network;
  private final TelemetryConfig config;
  private final StateStore state;
  private final boolean loopbackOnly;
  private final long startNanos = System.nanoTime();
  private NodeListener[] listeners;
  private @Nullable Recorder recorder;
  private @Nullable Publisher publisher;
  private @Nullable StatusServer server;
  private @Nullable PagePortFile note;

  /**
   * A watch that does nothing yet but pass the node's output on.
   *
   * @param loopbackOnly whether to keep all traffic on this machine, whatever the file says
   */
  public NodeTelemetry(
      Network network, StateStore state, boolean loopbackOnly, NodeListener output) {
    this.network = network;
    this.state = state;
    this.loopbackOnly = loopbackOnly;
    config = network.telemetry();
    listeners = new NodeListener[] {output};
  }

  /** Starts them. Trouble with a disk, port or broker is logged, and stops nothing. */
  public void start(Node node) {
    int id = node.plan().id();
    MqttConfig mqtt = uplink(id);
    int kept = Math.max(Routes.HISTORY_STEPS, mqtt == null ? 0 : mqtt.buffer());
    StepFeed steps = new StepFeed(node.plan(), kept);
    HealthFeed vitals = new HealthFeed(node, network);
    List<NodeListener> all = new ArrayList<>(List.of(listeners[0], vitals, steps));
    if (mqtt != null) {
      publisher = new Publisher(mqtt, network, id, steps, vitals);
    }
    LearntState learnt = new LearntState(network, node.learners(), state);
    all.add(learnt);
    int boot = state.boot();
    if (config.recorder().enabled()) {
      recorder = Recorder.start(node, boot, config, state.folder());
      if (learnt.restored()) {
        recorder.startWithCheckpoint();
      }
      all.add(recorder);
    }
    Trend trend = config.status().enabled() ? keptTrend() : null;
    if (trend != null) {
      all.add(trend);
    }
    node.problems().add((nowNanos, problems) -> checkOutlets(id, problems));
    listeners = all.toArray(NodeListener[]::new);
    if (publisher != null) {
      publisher.start();
    }
    if (trend != null) {
      serve(id, new Routes(reports(id, boot, steps, vitals), steps, trend));
    }
  }

  /** The file's first number names the axes, so that one's past is never shown as another's. */
  private Trend keptTrend() {
    Trend trend = new Trend(network.subject());
    long axes = (long) network.subject().axes().hashCode() << 32 | network.subject().angles();
    Supplier<long[]> source =
        () -> LongStream.concat(LongStream.of(axes), LongStream.of(trend.save())).toArray();
    long[] saved = state.snapshot("history", HISTORY_SAVE_NANOS, source).load().orElse(null);
    if (saved != null && saved.length > 0 && saved[0] == axes) {
      trend.restore(Arrays.copyOfRange(saved, 1, saved.length));
    } else if (saved != null) {
      Logger.warn("the page's history is dropped: the model's axes have changed");
    }
    return trend;
  }

  private @Nullable MqttConfig uplink(int id) {
    MqttConfig mqtt = config.mqtt();
    if (mqtt == null || !mqtt.connects(id)) {
      return null;
    }
    if (loopbackOnly && !mqtt.host().matches(LOOPBACK_HOST)) {
      Logger.warn("an emulated node stays on loopback, so it leaves {} alone", mqtt.broker());
      return null;
    }
    return mqtt;
  }

  private void serve(int id, Routes routes) {
    InetAddress bind = config.status().bind();
    if (loopbackOnly && !bind.isLoopbackAddress()) {
      Logger.warn("an emulated node stays on loopback, so status.bind is not used");
      bind = InetAddress.getLoopbackAddress();
    }
    try {
      server = new StatusServer(bind, config.status().port(), routes);
      note = new PagePortFile(state.folder(), id, server.address());
    } catch (IOException e) {
      Logger.warn(
          "there is no status page: cannot listen on {}, port {} ({}); check status.bind and status.port",
          bind.getHostAddress(),
          config.status().port(),
          e.getMessage());
    }
  }

  /** Where this machine finds the status page, if there is one. */
  public Optional<String> pageAddress() {
    return Optional.ofNullable(server).map(StatusServer::address);
  }

  private Supplier<Report> reports(int id, int boot, StepFeed steps, HealthFeed feed) {
    List<AxisLabel> axes = AxisLabel.of(network);
    List<Report.Anchor> anchors =
        Report.Anchor.of(
            network.topology().within(id, network.radio().hops()).stream()
                .sorted()
                .map(network::node)
                .toList());
    List<Report.Place> places =
        network.nodes().stream()
            .filter(node -> node.position().length >= 2)
            .filter(node -> node.id() == id || network.node(id).listensTo(node.id()))
            .map(node -> new Report.Place(node.id(), node.position()[0], node.position()[1]))
            .toList();
    return () -> {
      NodeHealth vitals = feed.read();
      return new Report(
          Report.VERSION,
          network.name(),
          id,
          boot,
          network.estimatorName(),
          network.periodNanos() / 1e9,
          TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - startNanos),
          vitals.listeningOnly(),
          vitals.problemTexts(),
          vitals.problems(),
          axes,
          places,
          anchors,
          steps.step(steps.count() - 1),
          steps.latestReadings(),
          vitals.neighbours(),
          vitals.sensors(),
          vitals.events(),
          recorder == null ? null : recorder.state(),
          publisher == null ? null : publisher.state(),
          vitals.counters(),
          network.labels().name(id),
          vitals.alerts(),
          vitals.fleet());
    };
  }

  private void checkOutlets(int id, ProblemList problems) {
    String ofRecorder = recorder == null ? "" : recorder.problem();
    if (!ofRecorder.isEmpty()) {
      problems.report(ProblemCode.RECORDER_FAULT, id, ofRecorder);
    }
    String ofBroker = publisher == null ? "" : publisher.problem();
    if (!ofBroker.isEmpty()) {
      problems.report(ProblemCode.MQTT_FAULT, id, ofBroker);
    }
  }

  @Override
  public void onStep(StepResult result) {
    for (NodeListener listener : listeners) {
      listener.onStep(result);
    }
    if (publisher != null) {
      publisher.wake();
    }
  }

  @Override
  public void onReading(long step, int sensor, int axis, double value, Verdict verdict) {
    for (NodeListener listener : listeners) {
      listener.onReading(step, sensor, axis, value, verdict);
    }
  }

  @Override
  public void onHeard(long step, int node, int sensor, int axis, double value, Verdict verdict) {
    for (NodeListener listener : listeners) {
      listener.onHeard(step, node, sensor, axis, value, verdict);
    }
  }

  @Override
  public void onEvent(NodeEvent event, int subject, long detail, String text) {
    for (NodeListener listener : listeners) {
      listener.onEvent(event, subject, detail, text);
    }
    if (publisher != null) {
      publisher.wake();
    }
  }

  @Override
  public void close() {
    if (recorder != null) {
      recorder.close();
    }
    if (publisher != null) {
      publisher.close();
    }
    if (server != null) {
      server.close();
    }
    if (note != null) {
      note.close();
    }
  }
}
