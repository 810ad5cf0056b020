package starling.telemetry.status;

import java.io.IOException;
import java.net.BindException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import org.tinylog.Logger;
import starling.telemetry.Threads;

/**
 * Serves {@link Routes} from one thread that sleeps until asked. The JDK's own server would spend a
 * thread on each stalled browser, and wakes every second; here a stalled one holds only its socket,
 * until its time is up or newer ones push it out.
 */
public final class StatusServer implements AutoCloseable {
  private static final int PORTS_TRIED = 64;
  private static final int LAST_PORT = 65_535;
  private static final int MAX_EXCHANGES = 16;
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final long CLOSE_MILLIS = 500;

  private final ServerSocketChannel server;
  private final Selector selector;
  private final Routes routes;
  private final InetAddress bind;
  private final Deque<Exchange> exchanges = new ArrayDeque<>();
  private final Thread thread = new Thread(this::serve, "starling-status");
  private volatile boolean closing;

  /** Listens on a port or, if that is taken, as by another node here, on the next that is free. */
  public StatusServer(InetAddress bind, int port, Routes routes) throws IOException {
    this.routes = routes;
    this.bind = bind;
    server = listen(bind, port);
    selector = Selector.open();
    server.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
    thread.setDaemon(true);
    thread.start();
  }

  private static ServerSocketChannel listen(InetAddress bind, int first) throws IOException {
    for (int port = first; ; port++) {
      ServerSocketChannel channel = ServerSocketChannel.open();
      try {
        return channel.bind(new InetSocketAddress(bind, port));
      } catch (IOException e) {
        channel.close();
        if (!(e instanceof BindException) || port == Math.min(first + PORTS_TRIED - 1, LAST_PORT)) {
          throw e;
        }
      }
    }
  }

  /** Where this machine finds the page. */
  public String address() {
    InetAddress host = bind.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : bind;
    String text = host.getHostAddress();
    return "http://"
        + (host instanceof Inet6Address ? "[" + text + "]" : text)
        + ":"
        + server.socket().getLocalPort()
        + "/";
  }

  private void serve() {
    try (server;
        selector) {
      while (!closing) {
        selector.select(this::handle, expire());
      }
      while (!exchanges.isEmpty()) {
        end(exchanges.getFirst());
      }
    } catch (IOException e) {
      Logger.warn("the status page has stopped: {}", e.toString());
    }
  }

  /** Ends the exchanges that are overdue. Gives the milliseconds to the next, or 0 for never. */
  private long expire() {
    while (!exchanges.isEmpty()) {
      long leftNanos = exchanges.getFirst().deadlineNanos - System.nanoTime();
      if (leftNanos > 0) {
        return TimeUnit.NANOSECONDS.toMillis(leftNanos) + 1;
      }
      end(exchanges.getFirst());
    }
    return 0;
  }

  private void handle(SelectionKey key) {
    if (!(key.attachment() instanceof Exchange exchange)) {
      accept();
      return;
    }
    try {
      if (!exchange.advance(key)) {
        end(exchange);
      }
    } catch (IOException clientWentAway) {
      end(exchange);
    } catch (RuntimeException e) {
      Logger.warn("a request for the status failed: {}", e.toString());
      end(exchange);
    }
  }

  private void accept() {
    try {
      SocketChannel socket = server.accept();
      if (socket == null) {
        return;
      }
      if (exchanges.size() == MAX_EXCHANGES) {
        end(exchanges.getFirst());
      }
      Exchange exchange =
          new Exchange(
              socket, System.nanoTime() + PATIENCE_NANOS, routes, bind.isLoopbackAddress());
      exchanges.addLast(exchange);
      socket.configureBlocking(false).register(selector, SelectionKey.OP_READ, exchange);
    } catch (IOException e) {
      Logger.debug("a connection was lost as it was accepted: {}", e.toString());
    }
  }

  private void end(Exchange exchange) {
    exchanges.remove(exchange);
    try {
      exchange.socket.close();
    } catch (IOException e) {
      Logger.debug("a connection did not close cleanly: {}", e.toString());
    }
  }

  @Override
  public void close() {
    closing = true;
    selector.wakeup();
    Threads.awaitEnd(thread, CLOSE_MILLIS);
  }
}
