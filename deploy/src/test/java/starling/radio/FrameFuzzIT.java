package starling.radio;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Fuzzer;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.node.Node;
import starling.node.NodeCounter;
import starling.radio.frame.FrameCounter;
import starling.sensor.emulation.World;
import starling.settings.Document;
import starling.virtual.VirtualHost;
import starling.virtual.VirtualNetwork;

/**
 * Jazzer's target for frames. The virtual nodes take every tag as good, so inputs reach the header,
 * greeting, reading and round decoders as if a holder of the key had sent them.
 */
public class FrameFuzzIT {
  private static final long SECOND = 1_000_000_000L;
  private static final Network NETWORK =
      new NetworkReader(note -> {})
          .read(
              Document.parse(
                  "fuzz.toml",
                  Path.of(""),
                  """
                  network = { period = "1s" }
                  model = { type = "polynomial", order = 1, axes = ["t", "h"] }
                  estimator = { horizon = 4 }
                  radio = { hops = 2 }
                  [[node]]
                  id = 1
                  sensor = [{ driver = "sht4x", measures = { t = "temperature", h = "humidity" } }]
                  [[node]]
                  id = 2
                  sensor = [{ driver = "sht4x", measures = { t = "temperature", h = "humidity" } }]
                  """));

  @Test
  void noFrameStopsANodeOrSpoilsItsNumbers(@TempDir Path folder) throws Exception {
    List<byte[]> seeds = new ArrayList<>();
    VirtualNetwork virtual = network();
    virtual.setMedium(
        (from, to, nowNanos, frame, length) -> {
          if (from == 1 && (nowNanos < 0 || nowNanos >= 3 * SECOND)) {
            seeds.add(Arrays.copyOf(frame, length));
          }
          return 0;
        });
    virtual.bootAll();
    virtual.runThrough(3);
    assertEquals(
        3, seeds.stream().map(frame -> frame[0]).distinct().count(), "a seed of each kind");
    Fuzzer.run(FrameFuzzIT.class, 800, seeds, folder);
  }

  /** The input is a frame, which node 1 gets in the place of node 2's fourth step. */
  public static void fuzzerTestOneInput(byte[] frame) {
    VirtualNetwork virtual = network();
    VirtualHost host = virtual.hosts().get(0);
    host.setListener(
        result -> {
          for (double value : result.values) {
            assertTrue(Double.isFinite(value) || !result.estimate.status.hasNumber());
          }
          assertFalse(Arrays.stream(result.deviations).anyMatch(Double::isInfinite));
        });
    virtual.bootAll();
    virtual.runThrough(2);
    virtual.hosts().get(1).halt();
    Node node = host.node();
    long judged = judged(node);
    host.inject(frame, frame.length);
    virtual.runThrough(6);
    assertEquals(judged + 1, judged(node));
    assertTrue(node.count(NodeCounter.STEPS) >= 6);
    assertEquals(0, node.count(NodeCounter.MISSED_STEPS));
  }

  private static long judged(Node node) {
    return Arrays.stream(FrameCounter.values())
        .filter(counter -> counter.compareTo(FrameCounter.RECEIVED) >= 0)
        .mapToLong(node.endpoint()::count)
        .sum();
  }

  private static VirtualNetwork network() {
    VirtualNetwork virtual = new VirtualNetwork(NETWORK, 1);
    for (VirtualHost host : virtual.hosts()) {
      host.plan().sensors().get(0).setup().emulate(host.chips(), World.plausible(nanos -> nanos));
    }
    return virtual;
  }
}
