package starling.radio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.testkit.Needs;

/**
 * Five processes with no list of peers, each in a network namespace, on bridges in a sixth. The
 * namespaces have no name, so they end with the test. -Dnamespace.ip=ipv6 runs it over IPv6.
 */
@Tag("live")
class NamespaceIT {
  private static final String IP = System.getProperty("namespace.ip", "ipv4");

  private final List<Process> spaces = new ArrayList<>();
  private final List<Running> nodes = new ArrayList<>();

  @AfterEach
  void end() {
    nodes.forEach(Running::close);
    spaces.forEach(Process::destroyForcibly);
  }

  @Test
  void fiveNodesFindEachOtherAndRideOutLossAPartitionAndANewAddress(@TempDir Path folder)
      throws Exception {
    Needs.root();
    Needs.program("nft");
    Path file = Running.network(folder, "500ms", "ip = '" + IP + "'", Collections.nCopies(5, ""));
    for (int space = 0; space <= 5; space++) {
      addNamespace();
    }
    for (int id = 1; id <= 5; id++) {
      // As on any booted host. A JVM that starts without ::1 never uses IPv6.
      run(id, "ip", "link set lo up");
      nodes.add(new Running(enter(id), file, id));
    }
    for (Running node : nodes) {
      node.awaitLog("no network interface");
      node.awaitStart();
    }

    connect();
    Running.awaitSources(nodes, 5);

    loseThirtyPercent();
    Running.awaitSources(nodes, 5);

    run(0, "ip", "link set port4 master right", "link set port5 master right");
    Running.awaitSources(nodes.subList(0, 3), 3);
    Running.awaitSources(nodes.subList(3, 5), 2);
    run(0, "ip", "link set port4 master left", "link set port5 master left");
    Running.awaitSources(nodes, 5);

    run(3, "ip", "address flush dev lan", addAddress(33));
    Running moved = nodes.get(2);
    int movedAt = moved.rows().size();
    moved.await("the move to take effect", () -> moved.rows().size() > movedAt + 2);
    Running.awaitSources(nodes, 5);

    for (Running node : nodes) {
      node.stopWithNoStepMissed(500_000_000);
      assertTrue(node.count("link_peers_learned") >= (node == moved ? 4 : 5), node.log());
    }
  }

  private void connect() throws IOException, InterruptedException {
    for (String bridge : List.of("left", "right")) {
      run(0, "ip", "link add " + bridge + " up type bridge mcast_snooping 0");
    }
    for (int id = 1; id <= 5; id++) {
      run(
          0,
          "ip",
          "link add port%d type veth peer name lan netns %d".formatted(id, spaces.get(id).pid()),
          "link set port%d master left up".formatted(id));
      run(id, "ip", "link set lan addrgenmode none", "link set lan up", addAddress(id));
    }
  }

  private void loseThirtyPercent() throws IOException, InterruptedException {
    for (int id = 1; id <= 5; id++) {
      run(
          id,
          "nft",
          "add table inet loss",
          "add chain inet loss in { type filter hook input priority 0; }",
          "add rule inet loss in meta l4proto udp numgen random mod 100 < 30 drop");
    }
    int[] from = nodes.stream().mapToInt(node -> node.rows().size()).toArray();
    StringBuilder sources = new StringBuilder();
    for (int i = 0; i < 5; i++) {
      Running node = nodes.get(i);
      int first = from[i];
      node.await("ten steps", () -> node.rows().size() >= first + 10);
      sources.append(node.sourcesFrom(first), 0, 10);
      node.assertEstimatesFrom(first);
    }
    // 200 frames of 70 % each: 3.8 sources a step, and these bounds are six deviations away.
    assertEquals(3.8, sources.chars().map(digit -> digit - '0').average().orElseThrow(), 0.8);
    for (int id = 1; id <= 5; id++) {
      run(id, "nft", "delete table inet loss");
    }
  }

  private static String addAddress(int host) {
    return IP.equals("ipv6")
        ? "address add fe80::" + host + "/64 dev lan nodad"
        : "address add 10.9.0." + host + "/24 dev lan";
  }

  /** Its holder lives until the test closes its input, or dies. */
  private void addNamespace() throws IOException {
    Process holder =
        new ProcessBuilder(
                Needs.program("unshare").toString(), "--net", "sh", "-c", "echo; exec cat")
            .start();
    spaces.add(holder);
    Needs.that(holder.getInputStream().read() == '\n', "the right to make network namespaces");
    assertNotEquals(
        Files.readSymbolicLink(Path.of("/proc/self/ns/net")),
        Files.readSymbolicLink(Path.of("/proc/" + holder.pid() + "/ns/net")));
  }

  private List<String> enter(int space) {
    return List.of(
        Needs.program("nsenter").toString(), "--net=/proc/" + spaces.get(space).pid() + "/ns/net");
  }

  /** Gives {@code ip} or {@code nft} a script, in a namespace. */
  private void run(int space, String program, String... lines)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(enter(space));
    command.addAll(
        List.of(Needs.program(program).toString(), program.equals("ip") ? "-batch" : "-f", "-"));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (var script = process.getOutputStream()) {
      script.write((String.join("\n", lines) + "\n").getBytes(UTF_8));
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, process.waitFor(), output);
  }
}
