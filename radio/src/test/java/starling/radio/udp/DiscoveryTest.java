package starling.radio.udp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.radio.LinkCounter.MULTICAST_FRAMES;
import static starling.radio.LinkCounter.PEERS_EXPIRED;
import static starling.radio.LinkCounter.PEERS_LEARNED;
import static starling.radio.LinkCounter.PEERS_REFUSED;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import starling.radio.LinkCounter;
import starling.testkit.Needs;

/** Real multicast, in a JVM that runs {@link #main} inside a network namespace of its own. */
public class DiscoveryTest {
  private static final long SECOND = 1_000_000_000L;

  @Test
  @Timeout(120)
  void inANamespace() throws IOException, InterruptedException {
    Needs.root();
    Process child =
        new ProcessBuilder(
                Needs.program("unshare").toString(),
                "--net",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                DiscoveryTest.class.getName(),
                Needs.program("ip").toString())
            .redirectErrorStream(true)
            .start();
    try {
      String output = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      assertEquals(0, child.waitFor(), output);
    } finally {
      child.destroyForcibly();
    }
  }

  @Test
  void theTableRefusesNewcomersUntilOldPeersExpire() {
    long[] counts = new long[LinkCounter.values().length];
    PeerTable table = new PeerTable(2, SECOND, counts);
    for (int id = 1; id <= 3; id++) {
      table.learn(0, id, new InetSocketAddress(InetAddress.getLoopbackAddress(), id));
    }
    assertEquals(1, counts[PEERS_REFUSED.ordinal()]);
    assertEquals(2, table.sweep(SECOND));
    assertEquals(0, table.sweep(11 * SECOND));
    assertEquals(2, counts[PEERS_EXPIRED.ordinal()]);
    table.learn(11 * SECOND, 3, new InetSocketAddress(InetAddress.getLoopbackAddress(), 3));
    assertEquals(1, table.sweep(11 * SECOND));
  }

  /** Two links on one host, which trade a frame each per round of 100 simulated milliseconds. */
  private static final class Pair {
    final UdpLink[] links = new UdpLink[2];
    final int[] received = new int[2];
    final ByteBuffer frame = ByteBuffer.allocate(UdpLink.MAX_FRAME_BYTES);
    long nowNanos;
    boolean fresh;
    int silent = -1;

    Pair(int port, boolean ipv4, boolean ipv6) throws IOException {
      for (int i = 0; i < 2; i++) {
        PeerDiscovery discovery =
            new PeerDiscovery(port, List.of(), ipv4, ipv6, 1, id -> true, SECOND / 10);
        links[i] = UdpLink.discovering(0, discovery, List.of());
      }
    }

    void round() {
      nowNanos += SECOND / 10;
      for (int i = 0; i < 2; i++) {
        if (i != silent) {
          links[i].send(nowNanos, frame.putInt(0, i).putLong(4, nowNanos).array(), 12);
        }
      }
      for (int i = 0; i < 2; i++) {
        links[i].await(silent < 0 ? 2_000_000 : 200_000);
        while (links[i].receive(nowNanos, frame.array()) >= 0) {
          assertEquals(1 - i, frame.getInt(0), "a link heard its own echo");
          links[i].heard(nowNanos, 1 - i, 0, fresh);
          received[i]++;
        }
      }
    }

    void until(String what, BooleanSupplier done) {
      long startNanos = System.nanoTime();
      while (!done.getAsBoolean()) {
        assertTrue(System.nanoTime() - startNanos < 30 * SECOND, what);
        round();
      }
    }

    void untilBothHear() {
      int first = received[0];
      int second = received[1];
      until("both hear", () -> received[0] > first + 3 && received[1] > second + 3);
    }
  }

  private static String ip;

  private static void ip(String arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(arguments.split(" ", -1)));
    command.add(0, ip);
    assertEquals(0, new ProcessBuilder(command).inheritIO().start().waitFor(), arguments);
  }

  /** Takes the path of {@code ip}. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    ip = arguments[0];
    ip("link set lo up");
    assertEquals(1, NetworkInterface.networkInterfaces().count(), "not in a fresh namespace");
    Files.writeString(Path.of("/proc/sys/net/ipv6/conf/default/accept_dad"), "0");
    List<Pair> pairs =
        List.of(
            new Pair(7400, true, true), new Pair(7401, true, false), new Pair(7402, false, true));
    for (Pair pair : pairs) {
      assertTrue(pair.links[0].problem().contains("no network interface"));
    }
    pairs.get(0).untilBothHear();
    for (String address : List.of("10.9.0.1/24", "10.8.0.1/24")) {
      ip("link add name lan type veth peer name wire");
      ip("address add " + address + " dev lan");
      ip("link set wire up multicast off");
      ip("link set lan up");
      for (Pair pair : pairs) {
        pair.until(
            "a network", () -> (pair.links[0].problem() + pair.links[1].problem()).isEmpty());
        findsByMulticastThenTalksDirectly(pair);
      }
      aDeadListedPeerStarvesNobody(address.replace("1/24", "77"));
      ip("link delete lan");
      for (Pair pair : pairs) {
        pair.until("no network", () -> !pair.links[0].problem().isEmpty());
        pair.until("no network", () -> !pair.links[1].problem().isEmpty());
      }
    }
  }

  private static void findsByMulticastThenTalksDirectly(Pair pair) {
    UdpLink link = pair.links[0];
    long learned = link.count(PEERS_LEARNED);
    pair.fresh = false;
    pair.nowNanos += 60 * SECOND;
    pair.untilBothHear();
    assertEquals(learned, link.count(PEERS_LEARNED), "learned from a frame that was not fresh");
    pair.fresh = true;
    for (int round = 0; round < 40; round++) {
      pair.round();
    }
    assertTrue(link.count(PEERS_LEARNED) > learned);
    long multicast = link.count(MULTICAST_FRAMES);
    int received = pair.received[1];
    for (int round = 0; round < 50; round++) {
      pair.round();
    }
    assertEquals(50, pair.received[1] - received, 2);
    assertFalse(link.count(MULTICAST_FRAMES) > multicast + 1, "still multicasting");
    // A peer that only listens is forgotten, and must still get every frame.
    pair.silent = 1;
    received = pair.received[1];
    for (int round = 0; round < 120; round++) {
      pair.round();
    }
    assertEquals(120, pair.received[1] - received, 2);
    pair.silent = -1;
  }

  /** Datagrams for hosts that do not answer ARP pile up in the sending socket's buffer. */
  private static void aDeadListedPeerStarvesNobody(String deadHost) throws IOException {
    try (UdpLink alive = UdpLink.listed(new InetSocketAddress(0), List.of());
        UdpLink sender =
            UdpLink.listed(
                new InetSocketAddress(0),
                List.of(
                    new InetSocketAddress(deadHost, 7000),
                    new InetSocketAddress(deadHost.replace("77", "78"), 7000),
                    new InetSocketAddress(InetAddress.getLoopbackAddress(), alive.port())))) {
      byte[] frame = new byte[1000];
      for (int i = 0; i < 500; i++) {
        sender.send(i, frame, frame.length);
        alive.await(5 * SECOND);
        assertEquals(frame.length, alive.receive(i, frame), "frame " + i);
      }
    }
  }
}
