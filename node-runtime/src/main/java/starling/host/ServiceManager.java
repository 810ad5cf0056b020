package starling.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * Tells systemd that the node is ready and that its loop still turns, by the datagrams of
 * sd_notify(3). The JDK has no Unix datagram sockets, so they go through libc. Without systemd it
 * does nothing. Only the node's thread may use it.
 */
final class ServiceManager implements AutoCloseable {
  private static final short AF_UNIX = 1;
  private static final int SOCK_DGRAM_CLOEXEC = 0x2 | 0x80000;
  private static final int MSG_DONTWAIT_NOSIGNAL = 0x40 | 0x4000;
  private static final int LONGEST_PATH_BYTES = 107;

  /** Signs of life in each watchdog period; systemd asks for two, and one may be dropped. */
  private static final int BEATS_PER_PERIOD = 4;

  private final @Nullable Channel channel;
  private final long beatNanos;
  private boolean ready;
  private long lastBeatNanos;

  /** Reads {@code NOTIFY_SOCKET} and {@code WATCHDOG_USEC}, as systemd sets them. */
  ServiceManager(Map<String, String> environment) {
    channel = connect(environment.getOrDefault("NOTIFY_SOCKET", ""));
    String micros = environment.getOrDefault("WATCHDOG_USEC", "");
    beatNanos =
        micros.matches("[1-9]\\d{0,14}")
            ? Long.parseLong(micros) * 1000 / BEATS_PER_PERIOD
            : Long.MAX_VALUE;
  }

  private static @Nullable Channel connect(String name) {
    if (name.isEmpty()) {
      return null;
    }
    byte[] path = name.getBytes(UTF_8);
    if ((path[0] != '/' && path[0] != '@') || path.length > LONGEST_PATH_BYTES) {
      Logger.warn("NOTIFY_SOCKET is not a Unix socket's name; systemd will hear nothing");
      return null;
    }
    try {
      return new Channel(path);
    } catch (LinkageError e) {
      Logger.warn("libc cannot be called ({}); systemd will hear nothing", e.toString());
      return null;
    }
  }

  /**
   * Notes a turn of the loop. It allocates nothing and never waits: a message that finds the socket
   * full is sent at a later turn.
   */
  void alive(long nowNanos) {
    if (channel == null) {
      return;
    }
    if (!ready) {
      ready = channel.send(channel.ready);
      lastBeatNanos = nowNanos;
    } else if (nowNanos - lastBeatNanos >= beatNanos && channel.send(channel.beat)) {
      lastBeatNanos = nowNanos;
    }
  }

  @Override
  public void close() {
    if (channel != null) {
      channel.send(channel.stopping);
      Libc.close(channel.socket);
    }
  }

  /** The socket stays unconnected, so that it outlives a restart of systemd itself. */
  private static final class Channel {
    final Memory ready = message("READY=1");
    final Memory beat = message("WATCHDOG=1");
    final Memory stopping = message("STOPPING=1");
    final int socket = Libc.socket(AF_UNIX, SOCK_DGRAM_CLOEXEC, 0);
    private final Memory address;

    Channel(byte[] path) {
      address = new Memory(Short.BYTES + (long) path.length);
      address.setShort(0, AF_UNIX);
      address.write(Short.BYTES, path, 0, path.length);
      if (path[0] == '@') {
        address.setByte(Short.BYTES, (byte) 0);
      }
    }

    boolean send(Memory message) {
      int bytes = (int) message.size();
      int addressBytes = (int) address.size();
      return Libc.sendto(socket, message, bytes, MSG_DONTWAIT_NOSIGNAL, address, addressBytes) > 0;
    }

    private static Memory message(String text) {
      byte[] bytes = text.getBytes(UTF_8);
      Memory memory = new Memory(bytes.length);
      memory.write(0, bytes, 0, bytes.length);
      return memory;
    }
  }

  /** Direct mapping, the one way through JNA that makes no garbage. */
  private static final class Libc {
    static {
      Native.register(Libc.class, "c");
    }

    static native int socket(int domain, int type, int protocol);

    static native int sendto(
        int socket, Pointer message, int bytes, int flags, Pointer address, int addressBytes);

    static native int close(int socket);
  }
}
