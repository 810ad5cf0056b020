package starling.fusion.bias;

import starling.fusion.Readings;
import starling.fusion.Subject;

/** The centre's copy of one member's filter, which turns its estimates back into readings. */
final class MemberReplica {
  /** The answer that asks a member to start its filter again, as the copy has lost track of it. */
  static final int RESTART = 0xFF;

  /** Where the member's payload is read into. */
  final TrackLog heard;

  private final DifferenceTracker tracker;
  private final Subject subject;
  private final Readings readings;
  private long epoch;

  /** The number of the next entry needed; -1 if the copy is not in step. */
  private long next = -1;

  private int lacking = TrackLog.STEPS;
  private boolean lost;

  MemberReplica(SensorStack stack) {
    tracker = new DifferenceTracker(stack);
    subject = stack.dynamics.subject();
    heard = new TrackLog(stack.states, tracker.values.length);
    readings = new Readings(stack.sensors.length, subject.axes().size());
  }

  void startStep() {
    lacking = Math.min(lacking + 1, TrackLog.STEPS);
    lost = false;
  }

  /** For the member: how many of its newest entries have not arrived, or {@link #RESTART}. */
  int answer() {
    return lost ? RESTART : lacking;
  }

  /**
   * Files the readings behind what is new in {@link #heard}; false if there were none.
   *
   * @param turnShift by state, the whole turns that bring the member's angles onto the centre's
   *     count
   */
  boolean catchUp(TrackerReprocessor out, double[] turnShift) {
    long oldest = heard.newest - heard.count + 1;
    if (oldest == 0 && (next < 0 || heard.epoch != epoch)) {
      tracker.reset();
      epoch = heard.epoch;
      next = 0;
    }
    lost = heard.epoch != epoch || next < oldest;
    boolean any = false;
    while (!lost && next <= heard.newest) {
      lost = !follow(next);
      for (int i = 0; i < readings.size() && !lost; i++) {
        for (int axis = 0; axis < subject.axes().size(); axis++) {
          readings.get(i).values[axis] +=
              subject.isAngle(axis) ? turnShift[subject.firstState(axis)] : 0;
        }
        out.add(readings.get(i), (int) (heard.newest - next));
        any = true;
      }
      next++;
    }
    next = lost ? -1 : next;
    lacking = 0;
    return any;
  }

  private boolean follow(long number) {
    if (!heard.isTrack(number)) {
      tracker.unpack(heard.entry(number), readings);
      tracker.step(epoch + number, readings);
      return true;
    }
    if (!tracker.running() || !tracker.filter.follow(heard.entry(number), tracker.values)) {
      return false;
    }
    tracker.unpack(tracker.values, readings);
    return true;
  }

  void reset() {
    next = -1;
    lacking = TrackLog.STEPS;
  }
}
