package starling.node.local;

import starling.fusion.LearntStateCodec;

/** A two-sided cumulative sum, which finds that a place has left its usual relation to the rest. */
final class Cusum {
  /** The allowance, in standard deviations: a smaller residual lowers the sum. */
  private static final double SLACK = 1.5;

  /** The threshold of the sum, in standard deviations times hours, so that it suits any period. */
  private static final double ALARM = 12;

  /** The most that one step counts for, so that one long step cannot raise the alarm alone. */
  private static final double LONGEST_STEP_HOURS = 2;

  private final double hours;
  private double up;
  private double down;
  private double steps;

  Cusum(TimeConstants times) {
    hours = Math.min(24 / times.day(), LONGEST_STEP_HOURS);
  }

  /** Takes a residual, in standard deviations. */
  void take(double score) {
    up = Math.min(Math.max(0, up + (score - SLACK) * hours), ALARM);
    down = Math.min(Math.max(0, down + (-score - SLACK) * hours), ALARM);
    double level = Math.max(up, down);
    steps = level >= ALARM || (steps > 0 && level > 0) ? steps + 1 : 0;
  }

  /** For how many steps the alarm has been raised; 0 if it is not. It ends when both sums are 0. */
  double steps() {
    return steps;
  }

  void forget() {
    up = 0;
    down = 0;
    steps = 0;
  }

  void keep(LearntStateCodec codec) {
    up = codec.keep(up);
    down = codec.keep(down);
    steps = codec.keep(steps);
  }
}
