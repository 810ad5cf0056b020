package starling.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.jna.NativeLibrary;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** A Unix datagram socket, such as the one on which systemd listens to a service. */
public final class NotifySocket implements AutoCloseable {
  private static final int MSG_DONTWAIT = 0x40;

  private final int socket;

  /** Binds a path, or an abstract name that starts with {@code @}. */
  public NotifySocket(String name) {
    Needs.that(System.getProperty("os.name").equals("Linux"), "Linux");
    socket = call("socket", 1, 2, 0);
    byte[] path = name.replaceFirst("^@", "\0").getBytes(UTF_8);
    ByteBuffer address = ByteBuffer.allocate(2 + path.length).order(ByteOrder.nativeOrder());
    address.putShort((short) 1).put(path);
    assertEquals(0, call("bind", socket, address.array(), address.capacity()));
  }

  /** The messages that have come since the last call. */
  public List<String> drain() {
    List<String> messages = new ArrayList<>();
    byte[] buffer = new byte[256];
    for (int n; (n = call("recv", socket, buffer, buffer.length, MSG_DONTWAIT)) >= 0; ) {
      messages.add(new String(buffer, 0, n, UTF_8));
    }
    return messages;
  }

  private static int call(String function, Object... arguments) {
    return NativeLibrary.getInstance("c").getFunction(function).invokeInt(arguments);
  }

  @Override
  public void close() {
    call("close", socket);
  }
}
