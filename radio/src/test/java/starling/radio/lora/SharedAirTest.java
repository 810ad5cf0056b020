package starling.radio.lora;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import starling.radio.lora.emulation.Air;
import starling.radio.lora.emulation.SharedAir;
import starling.radio.udp.UdpLink;

/** The drivers on a channel between processes, on the real clock. */
@Timeout(60)
class SharedAirTest {
  private static final long PERIOD = 100_000_000;
  private static final ChannelSettings TUNING =
      new ChannelSettings(Region.US915, 915_000_000, new Modulation(7, 500_000, 5), 14, 2);

  private static LoraLink link(RadioPort port, RadioWiring wiring, int slot) {
    SlotPlan plan = new SlotPlan(PERIOD, 1, 2, PERIOD, 10_000_000);
    return new LoraLink(
        port, wiring, TUNING, plan, slot, new AtomicLongArray(LoraLink.LEDGER_WORDS), slot);
  }

  @Test
  void twoChipsHearEachOtherOverLoopback() throws IOException, InterruptedException {
    InetAddress host = InetAddress.getLoopbackAddress();
    RadioWiring old = Hat.DRAGINO_LORA_GPS.wiring();
    RadioWiring recent = Hat.MESHADV_PI.wiring();
    UdpLink in = UdpLink.listed(new InetSocketAddress(host, 0), List.of());
    UdpLink out =
        UdpLink.listed(
            new InetSocketAddress(host, 0), List.of(new InetSocketAddress(host, in.port())));
    byte[] sent = {1, 2, 3, 4, 5};
    byte[] heard = new byte[255];
    try (SharedAir here = new SharedAir(out, recent, 0, 2);
        SharedAir there = new SharedAir(in, old, 1, 2);
        LoraLink sender = link(here, recent, 0);
        LoraLink receiver = link(there, old, 1)) {
      int length = -1;
      while (length < 0) {
        Thread.sleep(1);
        long nowNanos = System.nanoTime();
        sender.poll(nowNanos);
        if (sender.sendDelayNanos(nowNanos, nowNanos, sent.length) == 0) {
          sender.send(nowNanos, sent, sent.length);
        }
        receiver.poll(nowNanos);
        length = receiver.receive(nowNanos, heard);
      }
      assertArrayEquals(sent, Arrays.copyOf(heard, length));
      assertEquals(14 - Air.DEFAULT_LOSS_DB, receiver.rssiDbm());
    }
  }
}
