package starling.benchmark;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLongArray;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.node.Clock;
import starling.node.Node;
import starling.node.NodeCounter;
import starling.node.NodeEnvironment;
import starling.node.NodePlan;
import starling.node.Schedule;
import starling.node.StepResult;
import starling.radio.Link;
import starling.radio.frame.FrameCounter;
import starling.radio.frame.HmacTagger;
import starling.sensor.Channel;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.settings.Document;
import starling.testkit.Allocation;

/**
 * A live node at 100 Hz with eight neighbours on loopback UDP, each on a thread of this process.
 * They share one clock, so that the lateness of each estimate is known exactly.
 */
final class LiveLatency implements Clock {
  private static final int WARM_STEPS = 1500;
  private static final int STEPS = 6000;

  private final long[] lateness = new long[STEPS];
  private final Node node;
  private final Link link;
  private final long publishNanos;
  private int steps;

  private LiveLatency(Network network, int id) throws IOException {
    NodePlan plan = network.plan(id);
    publishNanos = Schedule.phases(plan.estimator()) * plan.schedule().phaseNanos();
    link = network.radio().open(network, id, true, (name, length) -> new AtomicLongArray(length));
    HmacTagger tagger = new HmacTagger(List.of(new byte[HmacTagger.KEY_BYTES]));
    node =
        new Node(
            plan.with(
                plan.schedule(),
                List.of(plan.sensors().get(0).fedBy(new Noise(new SplittableRandom(id))))),
            new NodeEnvironment(this, link, tagger, null, 1, id << 20, this::published));
  }

  static void measure(Table table) throws Exception {
    StringBuilder toml =
        new StringBuilder("network.period = \"10ms\"\nmodel.axes = [\"x\", \"y\"]\n");
    for (int id = 0; id <= 8; id++) {
      toml.append(
          """
          [[node]]
          id = %d
          address = "127.0.0.1:%d"
          sensor = [{ driver = "sht4x", measures = { x = "temperature", y = "humidity" } }]
          %s
          """
              .formatted(id, freePort(), id == 0 ? "" : "neighbours = [0]"));
    }
    Network network =
        new NetworkReader(note -> {}).read(Document.parse("", Path.of(""), toml.toString()));
    List<Thread> neighbours = new ArrayList<>();
    for (int id = 1; id <= 8; id++) {
      LiveLatency neighbour = new LiveLatency(network, id);
      neighbours.add(new Thread(() -> neighbour.runUntil(WARM_STEPS + STEPS + 100)));
    }
    neighbours.forEach(Thread::start);
    new LiveLatency(network, 0).report(table);
    for (Thread neighbour : neighbours) {
      neighbour.join(10_000);
    }
  }

  static int freePort() throws IOException {
    try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  private void report(Table table) {
    runUntil(WARM_STEPS);
    long missed = node.count(NodeCounter.MISSED_STEPS);
    long frames = node.endpoint().count(FrameCounter.RECEIVED);
    long cpu = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    long bytes = Allocation.bytes(() -> runUntil(WARM_STEPS + STEPS));
    cpu = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - cpu;
    Arrays.sort(lateness);
    table.row(
        "An estimate's delay past its deadline at 100 Hz: median, 99.9 %, worst",
        "%.2f, %.2f, %.2f ms"
            .formatted(
                lateness[STEPS / 2] / 1e6,
                lateness[STEPS * 999 / 1000] / 1e6,
                lateness[STEPS - 1] / 1e6));
    table.row(
        "That node's processor time a step, system calls included",
        "%.0f µs".formatted(cpu / 1e3 / STEPS));
    table.row(
        "Its frames received a step; its steps missed of " + STEPS,
        "%.1f; %d"
            .formatted(
                (node.endpoint().count(FrameCounter.RECEIVED) - frames) / (double) STEPS,
                node.count(NodeCounter.MISSED_STEPS) - missed));
    table.row(
        "What the JDK's socket calls allocate a step on it",
        "%.0f bytes".formatted((double) bytes / STEPS));
  }

  private void runUntil(int count) {
    while (steps < count) {
      long sleepNanos = node.poll() - System.nanoTime();
      if (sleepNanos > 0) {
        link.await(sleepNanos);
      }
    }
  }

  private void published(StepResult result) {
    int measured = steps++ - WARM_STEPS;
    if (measured >= 0 && measured < STEPS) {
      lateness[measured] =
          System.nanoTime() - result.step * node.plan().schedule().periodNanos() - publishNanos;
    }
  }

  @Override
  public long monotonicNanos() {
    return System.nanoTime();
  }

  @Override
  public long wallNanos() {
    return System.nanoTime();
  }

  @Override
  public boolean synchronised() {
    return false;
  }

  private record Noise(SplittableRandom random) implements SensorSetup {
    @Override
    public List<Channel> channels() {
      return List.of();
    }

    @Override
    public Sensor open(SensorContext context) {
      return (step, nowNanos, out) -> {
        out.set(0, random.nextGaussian());
        out.set(1, random.nextGaussian());
      };
    }
  }
}
