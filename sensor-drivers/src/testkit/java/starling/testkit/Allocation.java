package starling.testkit;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;

/** Counts the heap bytes that the calling thread allocates. */
public final class Allocation {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private Allocation() {}

  /** The bytes allocated while {@code work} runs. */
  public static long bytes(Runnable work) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    work.run();
    return THREADS.getCurrentThreadAllocatedBytes() - before;
  }

  /**
   * The bytes allocated by a warmed-up run of {@code work}. The JVM itself allocates on this thread
   * now and then as it loads classes and swaps compiled code, so the run is repeated, up to five
   * times, until one is clean. Code that allocates does so in every run.
   */
  public static long warmBytes(Runnable work) {
    long least = Long.MAX_VALUE;
    for (int run = 0; run < 5 && least > 0; run++) {
      least = Math.min(least, bytes(work));
    }
    return least;
  }
}
