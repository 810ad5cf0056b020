package starling.telemetry;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Cli;
import starling.testkit.Needs;
import starling.testkit.Ports;

/** A real process is killed, or given a bad disk. Its boot counters are read off the wire. */
@Tag("live")
class CrashIT {
  private static final int KILLS = Integer.getInteger("crash.kills", 4);

  @TempDir Path folder;
  private DatagramChannel neighbour;
  private Path file;
  private Path state;

  @BeforeEach
  void listenAsNode2() throws IOException {
    InetSocketAddress any = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    neighbour = DatagramChannel.open().bind(any);
    neighbour.configureBlocking(false);
    int other = neighbour.socket().getLocalPort();
    file = Live.network(folder, "10ms", Ports.reserve(), other, "recorder = { flush = '10ms' }");
    state = Files.createDirectory(folder.resolve("state"));
  }

  @AfterEach
  void stopListening() throws IOException {
    neighbour.close();
  }

  private Set<Integer> bootsHeard() throws IOException {
    Set<Integer> boots = new HashSet<>();
    ByteBuffer frame = ByteBuffer.allocate(2048);
    while (neighbour.receive(frame.clear()) != null) {
      boots.add(frame.getInt(4) >>> 12);
    }
    return boots;
  }

  @Test
  void killedAtRandomMomentsItLosesNothingFlushedAndRepeatsNoBoot() throws Exception {
    Random random = new Random(8);
    Set<Integer> boots = new HashSet<>();
    List<String> flushed = new ArrayList<>();
    long startMillis = 0;
    for (int life = 0; life <= KILLS; life++) {
      long beganMillis = System.currentTimeMillis();
      try (Live node = new Live(file, 1)) {
        if (life % 2 == 1 && life < KILLS) {
          // Late in start-up, where the state is written and the recording is begun.
          Thread.sleep((long) (startMillis * (0.5 + 0.6 * random.nextDouble())));
          assertTrue(node.process.isAlive(), node.log());
        } else {
          node.awaitSteps(1);
          startMillis = System.currentTimeMillis() - beganMillis;
          flushed.addAll(flushedRows(node));
          Thread.sleep(random.nextInt(50));
        }
        assertFalse(node.log().matches("(?s).*(listening only|damaged).*"), node.log());
      }
      for (int boot : bootsHeard()) {
        assertTrue(boots.add(boot), "boot " + boot + " was used again in life " + life);
      }
    }
    assertTrue(boots.size() > KILLS / 2, boots.toString());
    Cli replay = replayWithTheJarThatRecorded();
    Set<String> replayed = replay.out().lines().collect(Collectors.toSet());
    assertEquals(List.of(), flushed.stream().filter(row -> !replayed.contains(row)).toList());
    assertFalse(replay.err().contains("differ"), replay.err());
    System.out.printf(
        "%d kills, %d boots on the wire, %d flushed rows all replayed%n",
        KILLS + 1, boots.size(), flushed.size());
  }

  /** In this process the classes come from other jars, which replay takes for another build. */
  private Cli replayWithTheJarThatRecorded() throws Exception {
    Path out = folder.resolve("replay.csv");
    Path err = folder.resolve("replay.log");
    Process replay =
        Cli.process("replay", state)
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertTrue(replay.waitFor(90, TimeUnit.SECONDS), "replay did not end");
    } finally {
      replay.destroyForcibly();
    }
    assertEquals(0, replay.exitValue(), Files.readString(err));
    return new Cli(0, Files.readString(out), Files.readString(err));
  }

  /** The rows that the node has printed and says are on the disk. */
  private static List<String> flushedRows(Live node) throws Exception {
    node.await("a flush", () -> recorder(node).get("flushed_steps").getAsInt() > 0);
    JsonObject recorder = recorder(node);
    // Once a slow disk has cost some steps, the count no longer says which ones were kept.
    int steps =
        recorder.get("lost_steps").getAsInt() > 0 ? 1 : recorder.get("flushed_steps").getAsInt();
    node.await("its rows", () -> node.rows().size() >= steps);
    return node.csv().lines().skip(1).limit(steps).toList();
  }

  private static JsonObject recorder(Live node) throws Exception {
    return node.status().getAsJsonObject("recorder");
  }

  /** Starts the node in a mount namespace of its own, in which $0 is its state folder. */
  private Live onDisk(String mounting) throws Exception {
    String unshare = Needs.program("unshare").toString();
    Process trial =
        new ProcessBuilder(unshare, "-rm", "mount", "-t", "tmpfs", "none", state.toString())
            .start();
    Needs.that(trial.waitFor() == 0, "mount namespaces");
    List<String> prefix =
        List.of(unshare, "-rm", "sh", "-c", mounting + " && exec \"$@\"", state.toString());
    return new Live(prefix, file, 1, state);
  }

  private void listensOnly(Live node, String cause) throws Exception {
    node.awaitSteps(30);
    node.awaitLog("the flight recorder is paused");
    assertTrue(node.log().matches("(?s).*listening only[^\n]*" + cause + ".*"), node.log());
    assertTrue(node.status().get("listening_only").getAsBoolean());
    node.await("the problem", () -> node.get("status.txt").contains("PROBLEM    listening only"));
    node.stop();
    assertEquals(Set.of(), bootsHeard());
  }

  @Test
  void onAFullDiskItListensOnly() throws Exception {
    String fill = "mount -t tmpfs -o size=64k none \"$0\" && head -c 64k /dev/zero >\"$0/junk\"";
    try (Live node = onDisk(fill)) {
      listensOnly(node, "No space left");
    }
  }

  @Test
  void onAReadOnlyDiskItListensOnly() throws Exception {
    try (Live node = onDisk("mount -t tmpfs -o ro none \"$0\"")) {
      listensOnly(node, "Read-only file system");
    }
  }
}
