package starling.sensor.bus;

import java.util.HashMap;
import java.util.Map;
import org.jetbrains.annotations.ApiStatus;

/** A board in real time on which each bus has a thread, so that no transfer holds up the node. */
@ApiStatus.Internal
public final class ThreadedBoard implements Board {
  private static final long STOP_MILLIS = 2000;

  private final Board board;
  private final Map<Integer, BusThread> threads = new HashMap<>();

  /** Takes over a board, and closes it with itself. */
  public ThreadedBoard(Board board) {
    this.board = board;
  }

  @Override
  public BusThread thread(int bus) {
    return threads.computeIfAbsent(bus, BusThread::new);
  }

  @Override
  public I2cDevice i2c(int bus, int address) {
    return board.i2c(bus, address);
  }

  @Override
  public OutputPin output(int gpio) {
    return board.output(gpio);
  }

  @Override
  public long nowNanos() {
    return board.nowNanos();
  }

  @Override
  public SharedParts shared() {
    return board.shared();
  }

  /** A board with a transfer that does not end is left for the kernel to close. */
  @Override
  public void close() {
    threads.values().forEach(BusThread::stop);
    shared().close();
    try {
      boolean idle = true;
      for (BusThread thread : threads.values()) {
        idle &= thread.join(STOP_MILLIS);
      }
      if (idle) {
        board.close();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
