package starling.radio.lora.pi4j;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import starling.radio.lora.Hat;
import starling.radio.lora.LoraLink;
import starling.radio.lora.Modulation;
import starling.radio.lora.RadioPort;
import starling.radio.lora.Region;
import starling.radio.lora.SlotPlan;
import starling.radio.lora.Tuning;
import starling.radio.lora.Wiring;
import starling.radio.lora.emulation.Air;
import starling.radio.lora.emulation.SharedAir;
import starling.radio.udp.UdpLink;

/** The drivers through Pi4J itself, on the real clock. */
@Timeout(60)
class Pi4jPortTest {
  private static final long PERIOD = 100_000_000;
  private static final Tuning TUNING =
      new Tuning(Region.US915, 915_000_000, new Modulation(7, 500_000, 5), 14, 2);

  private static LoraLink link(RadioPort port, Wiring wiring, int slot) {
    SlotPlan plan = new SlotPlan(PERIOD, 1, 2, PERIOD, 10_000_000);
    return new LoraLink(
        port, wiring, TUNING, plan, slot, new AtomicLongArray(LoraLink.LEDGER_WORDS), slot);
  }

  @Test
  void twoChipsBehindPi4jHearEachOtherOverLoopback() throws IOException, InterruptedException {
    InetAddress host = InetAddress.getLoopbackAddress();
    Wiring old = Hat.DRAGINO_LORA_GPS.wiring();
    Wiring recent = Hat.MESHADV_PI.wiring();
    UdpLink in = UdpLink.listed(new InetSocketAddress(host, 0), List.of());
    UdpLink out =
        UdpLink.listed(
            new InetSocketAddress(host, 0), List.of(new InetSocketAddress(host, in.port())));
    byte[] sent = {1, 2, 3, 4, 5};
    byte[] heard = new byte[255];
    try (SharedAir here = new SharedAir(out, recent, 0, 2);
        SharedAir there = new SharedAir(in, old, 1, 2);
        LoraLink sender = link(Pi4jPort.emulated(recent, here.radio()), recent, 0);
        LoraLink receiver = link(Pi4jPort.emulated(old, there.radio()), old, 1)) {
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

  @Test
  void theWrongChipSelectFindsNoRadio() throws InterruptedException {
    Wiring believed = Hat.ADAFRUIT_RFM95W.wiring();
    Wiring real = new Wiring(believed.chip(), 0, 0, -1, 25, 22, -1, -1, -1, false, 0);
    RadioPort port = Pi4jPort.emulated(believed, new Air(1, System::nanoTime).add(real));
    try (LoraLink link = link(port, believed, 0)) {
      while (link.problem().isEmpty()) {
        Thread.sleep(1);
        link.poll(System.nanoTime());
      }
      assertTrue(link.problem().startsWith("no radio answers"), link.problem());
    }
  }
}
