package starling.testkit;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;

/**
 * Ports for a program that must be told its port before it starts. One that the kernel chose for a
 * probe could be given to any other socket meanwhile, so these lie below the kernel's range.
 */
public final class Ports {
  private static final int FIRST = 20_000;
  private static final int END = 32_000;

  /** Holding the odd port above each one tells other test processes that it is spoken for. */
  private static final List<ServerSocket> RESERVATIONS = new ArrayList<>();

  private static int next = FIRST;

  private Ports() {}

  /** A port of loopback that is free for UDP and TCP, and that no other test is given. */
  public static synchronized int reserve() {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    IOException last = null;
    while (next < END) {
      int port = next;
      next += 2;
      try {
        RESERVATIONS.add(new ServerSocket(port + 1, 1, loopback));
        new ServerSocket(port, 1, loopback).close();
        new DatagramSocket(port, loopback).close();
        return port;
      } catch (IOException taken) {
        last = taken;
      }
    }
    throw new AssertionError("no port is free", last);
  }
}
