package starling.node;

import static starling.problem.ProblemKey.NO_SENSOR;
import static starling.problem.ProblemList.NO_AXIS;

import starling.problem.Check;
import starling.problem.ProblemCode;
import starling.problem.ProblemList;
import starling.problem.Recurrence;
import starling.radio.Link;
import starling.radio.frame.Endpoint;
import starling.radio.frame.FrameCounter;

/** Finds what is wrong with a node's own chips, its radio, its keys and its timing. */
final class SelfCheck implements Check {
  private static final long SECOND = 1_000_000_000L;
  private static final int LEAST_FRAMES = 5;
  private static final int LEAST_MISSED_STEPS = 3;

  private final int id;
  private final OwnSensors sensors;
  private final Link link;
  private final Endpoint endpoint;
  private final Journal journal;
  private final Recurrence otherKey;
  private final Recurrence unreadable;
  private final Recurrence missed;

  SelfCheck(NodePlan plan, OwnSensors sensors, Link link, Endpoint endpoint, Journal journal) {
    id = plan.id();
    this.sensors = sensors;
    this.link = link;
    this.endpoint = endpoint;
    this.journal = journal;
    long pauseNanos = Math.max(10 * SECOND, NeighbourCheck.PATIENCE_SENDS * plan.sendNanos());
    otherKey = new Recurrence(LEAST_FRAMES, 5 * SECOND, pauseNanos);
    unreadable = new Recurrence(LEAST_FRAMES, 5 * SECOND, pauseNanos);
    // At a short period one hiccup of the scheduler costs many steps, and means little.
    long missedSteps = Math.max(LEAST_MISSED_STEPS, 2 * SECOND / plan.schedule().periodNanos());
    missed = new Recurrence(missedSteps, 0, Math.max(60 * SECOND, pauseNanos));
  }

  @Override
  public void run(long nowNanos, ProblemList problems) {
    for (int i = 0; i < sensors.count(); i++) {
      String fault = sensors.get(i).problem();
      if (!fault.isEmpty()) {
        problems.report(ProblemCode.SENSOR_FAULT, id, i, NO_AXIS, fault, nowNanos);
      }
    }
    if (link.heldBack()) {
      problems.report(ProblemCode.AIRTIME_SPENT, id, "");
    } else if (!link.problem().isEmpty()) {
      problems.report(ProblemCode.RADIO_FAULT, id, link.problem());
    }
    if (otherKey.holds(nowNanos, endpoint.count(FrameCounter.OTHER_KEY))) {
      report(ProblemCode.OTHER_KEY, otherKey, problems);
    }
    if (unreadable.holds(nowNanos, endpoint.unreadableFrames())) {
      report(ProblemCode.ENCRYPTED_FRAMES, unreadable, problems);
    }
    if (missed.holds(nowNanos, journal.total(NodeCounter.MISSED_STEPS))) {
      report(ProblemCode.STEPS_MISSED, missed, problems);
    }
  }

  private void report(ProblemCode code, Recurrence cause, ProblemList problems) {
    problems.report(code, id, NO_SENSOR, NO_AXIS, "", cause.sinceNanos());
  }
}
