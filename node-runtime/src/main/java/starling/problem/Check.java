package starling.problem;

/** Looks for some kinds of problem. It runs on the node's thread: no blocking, no allocation. */
@FunctionalInterface
public interface Check {
  /** Tells the list every condition that holds at this monotonic time. */
  void run(long nowNanos, ProblemList problems);
}
