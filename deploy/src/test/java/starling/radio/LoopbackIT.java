package starling.radio;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Cli;
import starling.config.KeyFile;
import starling.radio.frame.HmacTagger;
import starling.testkit.Ports;

/** Real processes on this machine's loopback. */
@Tag("live")
class LoopbackIT {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  @TempDir Path folder;

  private static String address(int port) {
    return "address = '127.0.0.1:" + port + "'";
  }

  /** The junk has the right version and key name, so that each frame costs a whole tag. */
  @Test
  void aFloodOfJunkCostsNoStepAndTheKeyChangesWithNoRestart() throws Exception {
    int[] ports = {Ports.reserve(), Ports.reserve()};
    Path file = Running.network(folder, "500ms", "", List.of(address(ports[0]), address(ports[1])));
    int keyName = new HmacTagger(KeyFile.read(folder.resolve("network.key"))).sendingKey();
    try (Running first = new Running(List.of(), file, 1);
        Running second = new Running(List.of(), file, 2);
        DatagramChannel flood = DatagramChannel.open()) {
      List<Running> both = List.of(first, second);
      first.awaitStart();
      second.awaitStart();
      Running.awaitSources(both, 2);
      flood.connect(new InetSocketAddress(LOOPBACK, ports[0]));
      SplittableRandom random = new SplittableRandom(1);
      byte[] junk = new byte[1400];
      random.nextBytes(junk);
      junk[0] = 0x11;
      junk[1] = (byte) keyName;
      long sent = 0;
      for (int until = first.rows().size() + 5; first.rows().size() < until; ) {
        for (int i = 0; i < 10_000; i++, sent++) {
          flood.write(ByteBuffer.wrap(junk, 0, random.nextInt(junk.length)));
        }
      }
      Running.awaitSources(both, 2);

      Cli.write(folder, "network.key", "01".repeat(32) + "\n" + "02".repeat(32));
      for (Running node : both) {
        node.awaitLog("keys accepted: 2");
      }
      Cli.write(
          folder, "network.key", "02".repeat(32) + "\n" + "01".repeat(32) + "\n" + "03".repeat(32));
      for (Running node : both) {
        node.awaitLog("keys accepted: 3");
      }
      Running.awaitSources(both, 2);

      for (Running node : both) {
        node.stopWithNoStepMissed(500_000_000);
        assertEquals(0, node.count("frames_other_key"));
      }
      System.out.println(first.count("frames_damaged") + " of " + sent + " junk frames were read");
      assertTrue(first.count("frames_damaged") > 1000, first.log());
      first.assertEstimatesFrom(0);
    }
  }

  @Test
  void bothEmulatedChipsTalkThroughPi4jAndKeepTheirAirTime() throws Exception {
    int[] ports = {Ports.reserve(), Ports.reserve()};
    Path file =
        Running.network(
            folder,
            "800ms",
            "type = 'sx1276'\nregion = 'EU868'\nbandwidth = 250",
            List.of(address(ports[0]), address(ports[1]) + "\nradio = { type = 'sx1262' }"));
    try (Running first = new Running(List.of(), file, 1, "--emulate");
        Running second = new Running(List.of(), file, 2, "--emulate")) {
      first.awaitStart();
      second.awaitStart();
      Running.awaitSources(List.of(first, second), 2);
      first.stopWithNoStepMissed(800_000_000);
      second.stopWithNoStepMissed(800_000_000);
      assertFalse(first.log().contains("radio:"), first.log());
      String ledger =
          Files.readAllLines(folder.resolve("node-1.state")).stream()
              .filter(line -> line.startsWith("radio.airtime "))
              .findFirst()
              .orElseThrow();
      long keptMicros =
          Arrays.stream(ledger.split(" "))
              .skip(4)
              .mapToLong(word -> Long.parseLong(word) & 0xFFFF_FFFFL)
              .sum();
      assertTrue(keptMicros > 0);
      assertEquals(first.count("link_airtime_micros"), keptMicros);
    }
  }
}
