package starling.telemetry.status;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import starling.telemetry.status.Routes.Answer;

/** One HTTP request and its answer, on a socket that never blocks. */
final class Exchange {
  private static final int MAX_REQUEST_BYTES = 16 * 1024;
  private static final int WRITE_BYTES = 16 * 1024;
  private static final Pattern REQUEST =
      Pattern.compile("([A-Z]+) (/[^ ?]*)\\??(\\S*) HTTP/1\\.[01]\r?\n");
  private static final Pattern HOST = Pattern.compile("(?im)^host:[ \t]*(\\S*)");
  private static final Pattern LOCAL_HOST =
      Pattern.compile("(?i)(localhost|[\\d.]+|\\[[0-9a-f:.]+\\])(:\\d+)?");
  private static final String HEADERS =
      "Connection: close\r\nCache-Control: no-store\r\nAllow: GET, HEAD\r\n"
          + "X-Content-Type-Options: nosniff\r\n"
          + "Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self';"
          + " connect-src 'self'; img-src data:\r\n\r\n";

  final SocketChannel socket;
  final long deadlineNanos;

  private final Routes routes;
  private final boolean loopback;
  private final ByteBuffer request = ByteBuffer.allocate(MAX_REQUEST_BYTES);
  private @Nullable ByteBuffer response;

  Exchange(SocketChannel socket, long deadlineNanos, Routes routes, boolean loopback) {
    this.socket = socket;
    this.deadlineNanos = deadlineNanos;
    this.routes = routes;
    this.loopback = loopback;
  }

  /** Does what the socket allows now; false once the exchange is over. */
  boolean advance(SelectionKey key) throws IOException {
    if (response == null) {
      if (socket.read(request) < 0) {
        return false;
      }
      String head = new String(request.array(), 0, request.position(), ISO_8859_1);
      if (head.contains("\n\r\n") || head.contains("\n\n")) {
        response = encode(answer(head), head.startsWith("HEAD "));
      } else if (!request.hasRemaining()) {
        response = encode(refusal("431 Request Header Fields Too Large", "Too long."), false);
      } else {
        return true;
      }
    }
    if (!response.hasRemaining()) {
      // Closing on unread bytes would reset the connection, and could cost the client its answer.
      return socket.read(request.clear()) >= 0;
    }
    // In pieces, since the JDK keeps a native buffer as large as the largest write.
    int length = Math.min(response.remaining(), WRITE_BYTES);
    response.position(
        response.position() + socket.write(response.slice(response.position(), length)));
    key.interestOps(response.hasRemaining() ? SelectionKey.OP_WRITE : SelectionKey.OP_READ);
    if (!response.hasRemaining()) {
      socket.shutdownOutput();
    }
    return true;
  }

  private Answer answer(String head) {
    Matcher line = REQUEST.matcher(head);
    if (!line.lookingAt()) {
      return refusal("400 Bad Request", "This is not HTTP/1.");
    }
    if (!line.group(1).equals("GET") && !line.group(1).equals("HEAD")) {
      return refusal("405 Method Not Allowed", "The status page is read-only.");
    }
    // A web site can point its own name at 127.0.0.1, and so read what loopback should keep in.
    Matcher host = HOST.matcher(head);
    if (loopback && host.find() && !LOCAL_HOST.matcher(host.group(1)).matches()) {
      return refusal("403 Forbidden", "Ask for localhost or 127.0.0.1, or set status.bind.");
    }
    return routes.get(line.group(2), line.group(3));
  }

  private static Answer refusal(String status, String text) {
    return new Answer(status, Routes.TEXT, text + "\n");
  }

  private static ByteBuffer encode(Answer answer, boolean headOnly) {
    byte[] body = answer.body().getBytes(UTF_8);
    byte[] head =
        ("HTTP/1.1 "
                + answer.status()
                + "\r\nContent-Type: "
                + answer.type()
                + "\r\nContent-Length: "
                + body.length
                + "\r\n"
                + HEADERS)
            .getBytes(ISO_8859_1);
    int length = headOnly ? 0 : body.length;
    return ByteBuffer.allocate(head.length + length).put(head).put(body, 0, length).flip();
  }
}
