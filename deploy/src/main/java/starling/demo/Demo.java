package starling.demo;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import starling.config.KeyFile;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.config.NodeConfig;
import starling.resource.Resources;
import starling.sensor.emulation.EmulatedChip;
import starling.sensor.emulation.World;
import starling.settings.Document;
import starling.settings.Section;

/** Has the demo's nodes track a robot, breaks a sensor, reboots a node, and shows the outcome. */
public final class Demo implements AutoCloseable {
  private static final long TICK_NANOS = 50_000_000;

  /** Something that happens once a share of the run has passed. */
  private record Incident(double share, String text, Action action) {}

  private interface Action {
    void run() throws IOException;
  }

  private final Network network;
  private final PrintWriter out;
  private final Path stateFolder;
  private final List<DemoNode> nodes = new ArrayList<>();
  private final long startNanos = System.nanoTime();
  private volatile boolean stopping;

  /** Prepares the network, with the command line's overrides. */
  public Demo(List<String> overrides, PrintWriter out, Consumer<String> notes) throws IOException {
    this.out = out;
    Document document =
        Document.parse("the demo", Path.of(""), Resources.text(Demo.class, "demo.toml"));
    assignFreePorts(document.root().tables("node"));
    overrides.forEach(document::set);
    network = new NetworkReader(notes).read(document);
    stateFolder = Files.createTempDirectory("starling-demo");
    List<byte[]> keys = List.of(KeyFile.random());
    World world = World.plausible(nowNanos -> nowNanos - startNanos);
    for (NodeConfig node : network.nodes()) {
      nodes.add(new DemoNode(network, node.id(), keys, stateFolder, world));
    }
  }

  private static void assignFreePorts(List<Section> nodes) throws IOException {
    List<DatagramSocket> held = new ArrayList<>();
    try {
      for (Section node : nodes) {
        DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        held.add(socket);
        node.put("address", "127.0.0.1:" + socket.getLocalPort());
      }
    } finally {
      held.forEach(DatagramSocket::close);
    }
  }

  /** Runs for so long, or until {@link #stop}, and then prints the errors. */
  @SuppressWarnings("SystemConsoleNull") // Java 17 has no other way to tell a terminal.
  public void run(double seconds) throws IOException {
    DemoTable table = new DemoTable(network, nodes, out, System.console() != null);
    table.introduce();
    for (DemoNode node : nodes) {
      node.boot();
      node.pageAddress()
          .ifPresent(address -> out.println("Watch node " + node.id + " live at " + address));
    }
    List<Incident> incidents = incidents();
    long beginNanos = System.nanoTime();
    double elapsed = 0;
    while (!stopping && elapsed < seconds) {
      LockSupport.parkNanos(TICK_NANOS);
      elapsed = (System.nanoTime() - beginNanos) / 1e9;
      while (!incidents.isEmpty() && elapsed >= incidents.get(0).share * seconds) {
        Incident incident = incidents.remove(0);
        table.showUnseenEffect(elapsed);
        incident.action.run();
        table.announce(elapsed, incident.text);
      }
      table.show(elapsed);
    }
    table.conclude();
  }

  private List<Incident> incidents() {
    // The gyro stays on, since a bearing is not found again after a gap in its rates.
    List<EmulatedChip> ranger = nodes.get(1).chips.chips().stream().limit(1).toList();
    DemoNode rebooted = nodes.get(2);
    return new ArrayList<>(
        List.of(
            new Incident(
                0.3, "node 2's range sensor fails", () -> ranger.forEach(EmulatedChip::unplug)),
            new Incident(0.45, "node 3 loses power", rebooted::halt),
            new Incident(0.6, "node 3 reboots", rebooted::boot),
            new Incident(
                0.7,
                "node 2's range sensor is plugged back in",
                () -> ranger.forEach(EmulatedChip::replug))));
  }

  /** Ends the run early. Any thread may call it. */
  public void stop() {
    stopping = true;
  }

  @Override
  public void close() throws IOException {
    for (DemoNode node : nodes) {
      node.halt();
    }
    try (Stream<Path> files = Files.list(stateFolder)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    }
    Files.delete(stateFolder);
  }
}
