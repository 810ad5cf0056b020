package starling.telemetry.recorder;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.host.NodeTelemetry;
import starling.host.StateStore;
import starling.node.NodeCounter;
import starling.radio.frame.FrameCounter;
import starling.settings.Document;
import starling.testkit.Allocation;
import starling.virtual.VirtualHost;
import starling.virtual.VirtualNetwork;

/** A node with its recorder and status feeds, on simulated time. */
class WatchedLoopTest {
  private static final String NETWORK =
      """
      network = { period = "1s" }
      model = { axes = ["t"] }
      estimator = { horizon = 10 }
      recorder = { megabytes = 0.2 }
      status = { port = 0 }
      node = [
        { id = 1, sensor = [{ driver = "recorded", file = "t.csv", measures = { t = "T" } }] },
        { id = 2, sensor = [{ driver = "recorded", file = "t.csv", measures = { t = "T" } }] },
      ]
      """;

  @TempDir Path folder;
  private long step;
  private int sources;
  private boolean unproven;

  private Network network() throws IOException {
    Files.writeString(folder.resolve("t.csv"), "T\n20\n20.1\n19.9\n");
    return new NetworkReader(note -> {}).read(Document.parse("n.toml", folder, NETWORK));
  }

  @Test
  void allocatesNothingEvenAsFilesRotate() throws IOException {
    assertEquals(0, Allocation.recurring(this::bytesOverThreeFiles));
  }

  private long bytesOverThreeFiles() throws IOException {
    Network network = network();
    VirtualNetwork virtual = new VirtualNetwork(network, 1);
    Path card = Files.createTempDirectory(folder, "card");
    try (StateStore state = StateStore.open(card, 1);
        NodeTelemetry watch = new NodeTelemetry(network, state, true, result -> {})) {
      virtual.hosts().get(0).setListener(watch);
      virtual.bootAll();
      watch.start(virtual.hosts().get(0).node());
      step = 0;
      Runnable steps =
          () -> {
            step += 100;
            virtual.runThrough(step);
          };
      steps.run();
      long bytes = 0;
      for (Set<String> files = new HashSet<>(); files.size() < 3; files.add(newestFile(card))) {
        assertTrue(step < 100_000, "the files do not rotate");
        bytes += Allocation.bytes(steps);
      }
      return bytes;
    }
  }

  private static void awaitQuietDisk() {
    Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("starling-recorder"))
        .forEach(
            thread -> {
              for (int i = 0;
                  i < 1000 && (i < 2 || thread.getState() == Thread.State.RUNNABLE);
                  i++) {
                LockSupport.parkNanos(5_000_000);
              }
            });
  }

  private static String newestFile(Path card) throws IOException {
    awaitQuietDisk();
    try (Stream<Path> files = Files.list(card)) {
      return files
          .map(Path::toString)
          .filter(name -> name.endsWith(".flight"))
          .max(String::compareTo)
          .orElse("");
    }
  }

  @Test
  void aNodeThatOnlyListensHearsItsNeighbourAndJoinsInLater() throws IOException {
    VirtualNetwork virtual = new VirtualNetwork(network(), 1);
    VirtualHost mute = virtual.hosts().get(0);
    VirtualHost other = virtual.hosts().get(1);
    mute.setListener(
        result -> {
          sources = result.estimate.sources;
          unproven = result.unproven;
        });
    virtual.bootAll();
    mute.node().setListensOnly(true);
    virtual.runThrough(10);
    assertEquals(2, sources);
    other.boot();
    virtual.runThrough(20);
    assertEquals(2, sources);
    assertEquals(0, mute.node().endpoint().count(FrameCounter.SENT));

    assertTrue(unproven);

    mute.node().setListensOnly(false);
    virtual.runThrough(30);
    assertFalse(unproven);
    assertEquals(2, sources);
    assertTrue(other.node().count(NodeCounter.HEARD_READINGS) > 5);
  }
}
