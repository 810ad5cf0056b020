package starling.sensor.vl53l0x;

import static starling.sensor.chip.Nanos.MILLISECOND;

import starling.sensor.SensorCounter;

/**
 * A sequence of stages that takes several polls. The sensor checks the bus after each stage, and a
 * failed transfer outranks whatever the stage made of it.
 */
abstract class Procedure {
  private static final long POLL_NANOS = 2 * MILLISECOND;
  private static final long DEADLINE_NANOS = 500 * MILLISECOND;

  private boolean done;
  private boolean waiting;
  private long deadlineNanos;
  private long pauseNanos;
  private String problem = "";
  private SensorCounter counter = SensorCounter.TIMEOUTS;

  /** Does one stage. */
  abstract void stage(long nowNanos);

  /** Does one stage, and gives the time to wait before the next. */
  final long advance(long nowNanos) {
    pauseNanos = 0;
    stage(nowNanos);
    return pauseNanos;
  }

  final boolean isDone() {
    return done;
  }

  /** Why the procedure gave up; empty if it has not. */
  final String problem() {
    return problem;
  }

  final SensorCounter counter() {
    return counter;
  }

  final void begin() {
    done = false;
    waiting = false;
    problem = "";
  }

  final void finish() {
    done = true;
  }

  final void pause(long nanos) {
    pauseNanos = nanos;
  }

  final void giveUp(SensorCounter kind, String cause) {
    counter = kind;
    problem = cause;
  }

  /** Passes on whether a condition holds. If not, the stage is repeated until its deadline. */
  final boolean await(boolean holds, long nowNanos, String lateProblem) {
    if (!holds && !waiting) {
      deadlineNanos = nowNanos + DEADLINE_NANOS;
    } else if (!holds && nowNanos - deadlineNanos > 0) {
      giveUp(SensorCounter.TIMEOUTS, lateProblem);
    }
    waiting = !holds;
    pauseNanos = holds ? 0 : POLL_NANOS;
    return holds;
  }
}
