package starling.testkit;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

/** Long tests, which run whole with CI=true or -Dwhole, and are otherwise shortened or skipped. */
public final class Sweep {
  private static final boolean WHOLE =
      "true".equals(System.getenv("CI")) || Boolean.getBoolean("whole");

  private Sweep() {}

  /** Whether to run a slow part of a test. If not, it is named on the standard error. */
  public static boolean includes(String what) {
    if (!WHOLE) {
      System.err.println("Skipped without -Dwhole or CI=true: " + what);
    }
    return WHOLE;
  }

  /** Skips the test unless long tests run whole. */
  public static void only(String what) {
    assumeTrue(includes(what), "needs -Dwhole or CI=true");
  }

  /** How many steps, seeds or the like to take. Ask once for each class, since it is reported. */
  public static int size(int brief, int whole, String what) {
    return includes("all but " + brief + " of " + whole + " " + what) ? whole : brief;
  }
}
