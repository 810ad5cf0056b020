package starling.host;

import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import com.sun.jna.NativeLong;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import starling.node.Clock;

/** This machine's clocks. When they were last synchronised is looked up on another thread. */
public final class SystemClock implements Clock {
  static final long NEVER = Long.MAX_VALUE;

  /** systemd-timesyncd touches this at each synchronisation, and never removes it. */
  private static final Path TIMESYNCD_MARK = Path.of("/run/systemd/timesync/synchronized");

  private static final int TIMEX_BYTES = 256;
  private static final int TIME_ERROR = 5;

  /** The kernel adds 500 us to its bound on the error for each second with no update. */
  private static final long NANOS_PER_ERROR_MICRO = 2_000_000;

  private final Path mark;
  private final LongSupplier kernel;
  private volatile long agoNanos;

  /** A clock that has checked once whether it is synchronised. */
  public SystemClock() {
    this(TIMESYNCD_MARK, SystemClock::kernelAgoNanos);
  }

  SystemClock(Path mark, LongSupplier kernelAgoNanos) {
    this.mark = mark;
    kernel = kernelAgoNanos;
    refresh();
  }

  /** Checks again. This may block, so it is not for the node's thread. */
  void refresh() {
    agoNanos = Math.min(markAgoNanos(), kernel.getAsLong());
  }

  /** A mark from the future shows that the clock has been set back since. */
  private long markAgoNanos() {
    try {
      long markMillis = Files.getLastModifiedTime(mark).toMillis();
      long millis = System.currentTimeMillis() - markMillis;
      return millis < -1000 ? NEVER : TimeUnit.MILLISECONDS.toNanos(Math.max(0, millis));
    } catch (IOException noMark) {
      return NEVER;
    }
  }

  /** chrony and ntpd leave no mark, but tell the kernel. With a zeroed record this only reads. */
  private static long kernelAgoNanos() {
    try (Memory timex = new Memory(TIMEX_BYTES)) {
      timex.clear();
      int state =
          NativeLibrary.getInstance("c").getFunction("adjtimex").invokeInt(new Object[] {timex});
      // The record starts with modes, offset, freq and maxerror, each in the room of a C long.
      long errorMicros = timex.getNativeLong(3L * NativeLong.SIZE).longValue();
      return state >= 0 && state != TIME_ERROR ? errorMicros * NANOS_PER_ERROR_MICRO : NEVER;
    } catch (LinkageError notLinux) {
      return NEVER;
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
    return agoNanos < SURE_FOR_NANOS;
  }

  @Override
  public long synchronisedAgoNanos() {
    return Math.min(agoNanos, SURE_FOR_NANOS);
  }
}
