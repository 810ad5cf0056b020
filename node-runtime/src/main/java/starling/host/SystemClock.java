package starling.host;

import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import java.nio.file.Files;
import java.nio.file.Path;
import starling.node.Clock;

/** This machine's clocks. Whether they are synchronised is looked up on another thread. */
public final class SystemClock implements Clock {
  private static final Path TIMESYNCD_MARK = Path.of("/run/systemd/timesync/synchronized");
  private static final int TIMEX_BYTES = 256;
  private static final int TIME_ERROR = 5;

  private volatile boolean synchronised;

  /** A clock that has checked once whether it is synchronised. */
  public SystemClock() {
    refresh();
  }

  /** Checks again. This may block, so it is not for the node's thread. */
  void refresh() {
    synchronised = Files.exists(TIMESYNCD_MARK) || kernelIsSynchronised();
  }

  /** chrony and ntpd leave no mark, but tell the kernel. With a zeroed record this only reads. */
  private static boolean kernelIsSynchronised() {
    try (Memory timex = new Memory(TIMEX_BYTES)) {
      timex.clear();
      int state =
          NativeLibrary.getInstance("c").getFunction("adjtimex").invokeInt(new Object[] {timex});
      return state >= 0 && state != TIME_ERROR;
    } catch (LinkageError notLinux) {
      return false;
    }
  }

  @Override
  public long monotonicNanos() {
    return System.nanoTime();
  }

  @Override
  public long wallNanos() {
    return System.currentTimeMillis() * 1_000_000;
  }

  @Override
  public boolean synchronised() {
    return synchronised;
  }
}
