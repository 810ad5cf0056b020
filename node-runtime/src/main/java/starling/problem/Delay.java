package starling.problem;

/** How long a condition must hold before it is a problem, and be absent before that ends. */
enum Delay {
  /** For what is certain from its first moment, or whose check has waited already. */
  NONE(0, 0),
  /** For a connection, which gets one try to come back. */
  RETRY(1, 0),
  /** For what does not depend on the period, such as a disk. */
  SECONDS(3, 0),
  /** For what is judged from readings. */
  STEPS(5, 3),
  /** For what a sensor that is still warming up would look like. */
  WARM_UP(60, 30);

  private final long nanos;
  private final int sends;

  Delay(int seconds, int sends) {
    nanos = seconds * 1_000_000_000L;
    this.sends = sends;
  }

  long startNanos(long sendNanos) {
    return Math.max(nanos, sends * sendNanos);
  }

  long endNanos(long sendNanos) {
    return (this == WARM_UP ? STEPS : this).startNanos(sendNanos);
  }
}
