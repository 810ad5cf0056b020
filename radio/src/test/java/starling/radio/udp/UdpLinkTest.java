package starling.radio.udp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import starling.radio.LinkCounter;
import starling.testkit.Allocation;

/** Listed peers, on real loopback sockets. */
@Timeout(30)
class UdpLinkTest {
  private static final byte[] FRAME = {1, 2, 3};

  private static InetSocketAddress local(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }

  private static byte[] next(UdpLink link) throws InterruptedException {
    byte[] frame = new byte[link.maxFrameBytes()];
    int length;
    while ((length = link.receive(0, frame)) < 0) {
      // Far beyond the test's timeout: only the arrival can end it.
      link.await(600_000_000_000L);
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
    }
    return Arrays.copyOf(frame, length);
  }

  @Test
  void aPeerThatIsDownDoesNotDisturbTheOthers() throws Exception {
    int closedPort;
    try (UdpLink gone = UdpLink.listed(local(0), List.of())) {
      closedPort = gone.port();
    }
    try (UdpLink up = UdpLink.listed(local(0), List.of());
        UdpLink sender = UdpLink.listed(local(0), List.of(local(closedPort), local(up.port())))) {
      for (int i = 0; i < 20; i++) {
        sender.send(i, FRAME, FRAME.length);
        assertArrayEquals(FRAME, next(up));
      }
      assertEquals(0, sender.count(LinkCounter.SEND_ERRORS));
    }
  }

  @Test
  void aTakenPortIsNamed() throws IOException {
    try (UdpLink first = UdpLink.listed(local(0), List.of())) {
      IOException e =
          assertThrows(IOException.class, () -> UdpLink.listed(local(first.port()), List.of()));
      assertTrue(e.getMessage().contains("port " + first.port()), e.getMessage());
    }
  }

  @Test
  void namesAreResolvedInTheBackground() throws Exception {
    try (UdpLink up =
            UdpLink.listed(InetSocketAddress.createUnresolved("localhost", 0), List.of());
        UdpLink sender =
            UdpLink.listed(
                local(0), List.of(InetSocketAddress.createUnresolved("localhost", up.port())))) {
      byte[] frame = new byte[up.maxFrameBytes()];
      while (up.receive(0, frame) < 0) {
        sender.send(System.nanoTime(), FRAME, FRAME.length);
        Thread.sleep(2);
      }
      assertArrayEquals(FRAME, Arrays.copyOf(frame, 3));
    }
  }

  @Test
  void anOversizedDatagramIsCutShort() throws Exception {
    try (UdpLink link = UdpLink.listed(local(0), List.of());
        DatagramSocket socket = new DatagramSocket(local(0))) {
      socket.send(new DatagramPacket(new byte[5000], 5000, local(link.port())));
      assertEquals(1200, next(link).length);
    }
  }

  @Test
  void sendingWaitingAndReceivingAllocateNothing() throws IOException {
    try (UdpLink up = UdpLink.listed(local(0), List.of());
        UdpLink other = UdpLink.listed(local(0), List.of());
        UdpLink sender = UdpLink.listed(local(0), List.of(local(up.port()), local(other.port())))) {
      byte[] frame = new byte[up.maxFrameBytes()];
      Runnable work =
          () -> {
            for (int i = 0; i < 500; i++) {
              sender.send(i, FRAME, FRAME.length);
              up.await(i % 2 == 0 ? 100_000 : 2_000_000);
              up.receive(i, frame);
              other.receive(i, frame);
            }
          };
      assertEquals(0, Allocation.warmBytes(work));
      assertEquals(3, frame[2]);
    }
  }
}
