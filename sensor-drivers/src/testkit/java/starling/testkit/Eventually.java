package starling.testkit;

/** Waits for something that another thread or process brings about. */
public final class Eventually {
  private static final long PATIENCE_NANOS = 60_000_000_000L;

  /** Assertions that may be made again and again. */
  public interface Assertions {
    void run() throws Exception;
  }

  private Eventually() {}

  /** Returns once the assertions hold, or throws their last failure after a minute. */
  public static void holds(Assertions assertions) throws Exception {
    long startNanos = System.nanoTime();
    while (true) {
      try {
        assertions.run();
        return;
      } catch (AssertionError notYet) {
        if (System.nanoTime() - startNanos > PATIENCE_NANOS) {
          throw notYet;
        }
      }
      Thread.sleep(20);
    }
  }
}
