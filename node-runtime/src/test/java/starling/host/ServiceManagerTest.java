package starling.host;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import starling.testkit.Allocation;
import starling.testkit.NotifySocket;

class ServiceManagerTest {
  private static final long SECOND = 1_000_000_000;

  private final String name = "@starling-test-" + UUID.randomUUID();
  private long nowNanos;

  private static ServiceManager watched(String socket) {
    return new ServiceManager(Map.of("NOTIFY_SOCKET", socket, "WATCHDOG_USEC", "4000000"));
  }

  @Test
  void saysReadyOnceThenBeatsFourTimesAPeriod() {
    try (NotifySocket socket = new NotifySocket(name)) {
      try (ServiceManager manager = watched(name)) {
        assertEquals(List.of(), socket.drain());
        for (long time = -SECOND; time <= SECOND; time += SECOND / 4) {
          manager.alive(time);
        }
      }
      assertEquals(List.of("READY=1", "WATCHDOG=1", "WATCHDOG=1", "STOPPING=1"), socket.drain());
    }
  }

  @Test
  void sendsNoBeatsUnlessAskedAndRepeatsReadyUntilItIsHeard(@TempDir Path folder) {
    String path = folder.resolve("notify").toString();
    try (ServiceManager manager = new ServiceManager(Map.of("NOTIFY_SOCKET", path))) {
      manager.alive(0);
      try (NotifySocket socket = new NotifySocket(path)) {
        manager.alive(SECOND);
        manager.alive(1000 * SECOND);
        assertEquals(List.of("READY=1"), socket.drain());
      }
    }
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void neitherWaitsNorAllocatesWhenNobodyReads() {
    int beats = 5000;
    try (NotifySocket socket = new NotifySocket(name);
        ServiceManager manager = watched(name)) {
      Runnable turns =
          () -> {
            for (int i = 0; i < beats; i++) {
              nowNanos += SECOND;
              manager.alive(nowNanos);
            }
          };
      assertEquals(0, Allocation.warmBytes(turns));
      assertTrue(socket.drain().size() < beats, "the socket never filled");
      manager.alive(nowNanos);
      assertEquals(List.of("WATCHDOG=1"), socket.drain());
    }
  }
}
