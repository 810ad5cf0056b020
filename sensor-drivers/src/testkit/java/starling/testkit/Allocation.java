package starling.testkit;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;

/**
 * Counts the heap bytes that the calling thread allocates.
 *
 * <p>Counts are exact and repeatable under {@code -XX:TieredStopAtLevel=1}, which is how a node
 * runs. The optimising compiler removes allocations that a node would make, and adds its own at
 * unpredictable times: it has the running thread create a class's string constants.
 */
public final class Allocation {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** Two are enough on a node's compiler. The rest are for a plug-in's build that uses another. */
  private static final int MOST_RUNS = 10;

  /** Builds its subject afresh, takes it along the same path each time, and counts some bytes. */
  public interface Experiment<E extends Exception> {
    long bytes() throws E;
  }

  private Allocation() {}

  /** The bytes allocated while {@code work} runs. */
  public static long bytes(Runnable work) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    work.run();
    return THREADS.getCurrentThreadAllocatedBytes() - before;
  }

  /**
   * An experiment's count, without what the JVM allocates to load classes and constants on their
   * first use. That happens in one run only, whereas an allocation by the code under test, however
   * rare its path, recurs in each.
   */
  public static <E extends Exception> long recurring(Experiment<E> experiment) throws E {
    long least = Long.MAX_VALUE;
    for (int run = 0; run < MOST_RUNS && least > 0; run++) {
      least = Math.min(least, experiment.bytes());
    }
    return least;
  }

  /**
   * As {@link #recurring}, for work that takes the same path each time. Work that carries a
   * simulation forward does not, and one lucky run would hide what the others allocate.
   */
  public static long warmBytes(Runnable work) {
    return recurring(() -> bytes(work));
  }
}
