package starling.node;

import java.nio.ByteBuffer;
import java.util.List;
import starling.problem.ProblemList;
import starling.radio.Link;
import starling.radio.frame.Endpoint;
import starling.radio.frame.FrameKind;
import starling.radio.frame.FrameListener;
import starling.radio.frame.Identity;
import starling.sensor.Sensor;

/**
 * One node, as a state machine that one thread polls. It never sleeps, blocks or allocates. Every
 * phase ends at its deadline, so a silent neighbour delays nothing:
 *
 * <pre>
 * | readings | round 1 | ... | round R | idle |      one period of network time
 * ^ sample   ^ update                  ^ publish
 * </pre>
 *
 * A frame first moves the node on to the time at which it was sent, and is handled there. So frames
 * of a neighbour that is slightly ahead need no buffer, and a node that wakes late still files each
 * waiting frame under the right step and round.
 */
public final class Node {
  /** So that a flood of frames cannot keep the node from its deadlines. */
  private static final int MAX_FRAMES_PER_POLL = 256;

  /** After a longer stall the past is of no use, and the node starts afresh. */
  private static final int MAX_STEPS_TO_CATCH_UP = 1000;

  private static final int READINGS = 0;
  private static final int IDLE = -1;

  private final NodePlan plan;
  private final Schedule schedule;
  private final Clock clock;
  private final NetworkClock time;
  private final UtcSource utc;
  private final ProblemList problems;
  private final Alerts alerts;
  private final Announcer announcer;
  private final Link link;
  final Journal journal;
  private final Endpoint endpoint;
  private final RadioEvents radioEvents;
  private final OwnSensors sensors;
  final Outbox outbox;
  final StepWork work;
  final StepResult result;

  private boolean polled;
  private long nowNanos;
  private long step;

  /** {@link #READINGS}, the number of a round, or {@link #IDLE}. */
  private int phase = IDLE;

  /** How long after the step's start the phase, or the present burst of readings, ends. */
  private long deadlineNanos;

  private int burstsLeft;
  private long missedInARow;

  /** Takes all the node's memory and opens its sensors. Its first step is the next to begin. */
  public Node(NodePlan plan, NodeEnvironment environment) {
    this.plan = plan;
    schedule = plan.schedule();
    clock = environment.clock();
    link = environment.link();
    journal = new Journal(plan, environment.listener());
    radioEvents = new RadioEvents(link, journal);
    Identity identity =
        new Identity(
            plan.id(),
            environment.boot(),
            environment.nonceSeed(),
            plan.fingerprint(),
            schedule.periodNanos(),
            plan.neighbours(),
            plan.nodeSpec().maxPeers(),
            schedule.greetingGapNanos());
    endpoint = new Endpoint(identity, environment.tagger(), link, new Arrivals());
    ReadingCodec codec = new ReadingCodec(plan.subject().axes().size(), plan.hops());
    sensors = new OwnSensors(plan, environment.sensors(), journal);
    outbox = new Outbox(plan, codec, endpoint, journal);
    work = new StepWork(plan, sensors, codec, outbox, journal);
    result = new StepResult(plan);
    result.utcSure = true;
    utc = new UtcSource(clock, schedule.periodNanos());
    time = new NetworkClock(clock, utc);
    nowNanos = clock.monotonicNanos();
    step = stepAt(networkNanos());
    deadlineNanos = schedule.periodNanos();
    endpoint.setHeartbeat(Schedule.heartbeatNanos(plan.sendNanos()));
    problems = new ProblemList(plan.problemCapacity(), plan.sendNanos(), journal::problem);
    alerts = new Alerts(plan);
    announcer = new Announcer(plan, endpoint, nowNanos);
    addChecks();
  }

  private void addChecks() {
    NeighbourCheck neighbours = new NeighbourCheck(plan, endpoint, nowNanos);
    ArrivalCheck arrivals = new ArrivalCheck(plan, neighbours, sensors, nowNanos);
    journal.arrivals = arrivals;
    problems.add(new SelfCheck(plan, sensors, link, endpoint, journal));
    problems.add(neighbours);
    problems.add(arrivals);
    problems.add(new TrustCheck(plan, work.conditions, arrivals));
    problems.add(new StaleCheck(plan, result, nowNanos));
    problems.add(work.local);
    problems.add(alerts);
  }

  /**
   * Does all that is due.
   *
   * @return the monotonic time at which to poll again, if no frame arrives sooner
   */
  public long poll() {
    readClock();
    if (!polled) {
      // However long the host took over the rest of its start-up, no step was missed.
      polled = true;
      step = stepAt(networkNanos());
    }
    sensors.poll(nowNanos);
    link.poll(readClock());
    int frames = 0;
    while (frames < MAX_FRAMES_PER_POLL && endpoint.receive(readClock())) {
      frames++;
    }
    advanceTo(networkNanos());
    readClock();
    long waitNanos = step * schedule.periodNanos() + deadlineNanos - networkNanos();
    waitNanos = Math.min(waitNanos, endpoint.greet(nowNanos, networkNanos()));
    // Ages in a frame count from the step of its time stamp. After a stall into a later step they
    // would be wrong, so sending waits for the next poll.
    if (stepAt(networkNanos()) == step) {
      waitNanos = Math.min(waitNanos, outbox.send(nowNanos, networkNanos()));
    }
    long wakeNanos = Math.min(nowNanos + waitNanos, sensors.poll(nowNanos));
    wakeNanos = Math.min(wakeNanos, link.poll(readClock()));
    return frames == MAX_FRAMES_PER_POLL ? nowNanos : wakeNanos;
  }

  /**
   * Any call may have stalled, so the link is never given an old reading. With one, a frame that
   * arrived during the stall would seem older than it is, and network time would jump ahead.
   */
  private long readClock() {
    nowNanos = clock.monotonicNanos();
    return nowNanos;
  }

  private long networkNanos() {
    return time.networkNanos(nowNanos);
  }

  private long stepAt(long networkNanos) {
    return Math.floorDiv(networkNanos, schedule.periodNanos());
  }

  private void advanceTo(long networkNanos) {
    while (networkNanos - step * schedule.periodNanos() >= deadlineNanos) {
      assert deadlineNanos <= schedule.periodNanos() : "a phase ends after its step";
      if (phase == IDLE) {
        beginStep();
      } else if (phase != READINGS) {
        work.closeRound(phase);
        nextRound();
      } else if (burstsLeft > 0) {
        nextBurst();
      } else {
        work.update(step, result.estimate);
        nextRound();
      }
    }
  }

  private void beginStep() {
    step++;
    long behind = stepAt(networkNanos()) - step;
    if (behind > MAX_STEPS_TO_CATCH_UP) {
      missedInARow += behind;
      journal.count(NodeCounter.MISSED_STEPS, behind);
      step += behind;
      behind = 0;
      forget();
    }
    journal.startStep(step);
    outbox.startStep();
    if (behind > 0) {
      missedInARow++;
      journal.count(NodeCounter.MISSED_STEPS);
    } else {
      work.sample(step, nowNanos);
    }
    phase = READINGS;
    deadlineNanos = 0;
    burstsLeft = plan.estimator().sharesReadings() ? schedule.relayBursts() : 0;
  }

  private void nextBurst() {
    burstsLeft--;
    deadlineNanos =
        schedule.phaseNanos() - schedule.phaseNanos() * burstsLeft / schedule.relayBursts();
    if ((step + 1) % plan.batch() == 0) {
      outbox.releaseReadings();
    }
  }

  private void nextRound() {
    if (phase < plan.estimator().rounds()) {
      phase++;
      deadlineNanos += schedule.phaseNanos();
      work.openRound(phase);
    } else {
      phase = IDLE;
      deadlineNanos = schedule.periodNanos();
      publish();
      afterStep();
    }
  }

  private void publish() {
    boolean sure = utc.sure(nowNanos);
    if (sure != result.utcSure) {
      journal.event(sure ? NodeEvent.CLOCK_SURE : NodeEvent.CLOCK_UNSURE, 0, 0, "");
    }
    result.utcSure = sure;
    result.unproven = endpoint.tookUnprovenFrames();
    result.step = step;
    result.utcNanos = time.utcOf(step * schedule.periodNanos());
    work.publish(result);
    assert result.isConsistent() : "an axis has a status that promises a number, and has none";
    alerts.update(result);
    journal.count(NodeCounter.STEPS);
    journal.listener.onStep(result);
  }

  /** Once a step: passes UTC on, logs what has changed, and looks for problems. */
  private void afterStep() {
    utc.passOn(endpoint);
    if (missedInARow > 0 && step == stepAt(networkNanos())) {
      journal.recurring(NodeEvent.STEPS_MISSED, 0, missedInARow, "");
      missedInARow = 0;
    }
    radioEvents.review(endpoint);
    if (step >= stepAt(networkNanos()) - 1) {
      reviewProblems();
    }
  }

  /** Brings the list of problems up to date. Each step does; a host may do so between steps. */
  public void reviewProblems() {
    long monotonicNanos = clock.monotonicNanos();
    problems.review(monotonicNanos, utc.utcNanos(monotonicNanos));
    announcer.update(monotonicNanos, problems);
  }

  /**
   * Stops all sending, or allows it again, for a node whose boot counter is not safely stored. What
   * it has learnt meanwhile from frames that it could not challenge is then forgotten.
   */
  public void setListensOnly(boolean only) {
    if (!only && endpoint.tookUnprovenFrames()) {
      forget();
    }
    endpoint.setListensOnly(only);
  }

  void forget() {
    work.reset();
    outbox.clear();
    result.estimate.clear();
  }

  /**
   * Takes on a neighbour's later network time. Whole periods of the jump only renumber the steps,
   * since no real time has passed.
   */
  private void adopt(long aheadNanos) {
    time.jump(aheadNanos);
    long steps = aheadNanos / schedule.periodNanos();
    if (steps > 0) {
      step += steps;
      journal.startStep(step);
      journal.count(NodeCounter.TIME_JUMPS);
      journal.event(NodeEvent.TIME_JUMPED, 0, steps * schedule.periodNanos(), "");
      if (plan.subject().model().variesByStep()) {
        // The states of such a model were fitted to phases that the old numbers gave.
        forget();
      }
    }
  }

  /**
   * Passes all the node's input to a log, from which it can be replayed. Call it before the first
   * poll.
   */
  public void recordTo(InputLog inputLog) {
    journal.inputLog = inputLog;
  }

  /** Lays out the node's memory for saving. Call it before the first poll. */
  public Checkpoint checkpoint() {
    return work.checkpoint(result.estimate);
  }

  /** The plan that the node runs. */
  public NodePlan plan() {
    return plan;
  }

  /** A counter's value. Like all that follows, it is for the node's thread. */
  public long count(NodeCounter counter) {
    return journal.total(counter);
  }

  /** What is wrong now. A host adds its own checks before the first poll. */
  public ProblemList problems() {
    return problems;
  }

  /** What the node learns that is worth keeping across a reboot. Call it before the first poll. */
  public List<Learner> learners() {
    return work.learners();
  }

  /** The number of the present step. */
  public long step() {
    return step;
  }

  /** The state of the node's alerts. */
  public Alerts alerts() {
    return alerts;
  }

  /** How often the estimator had to fall back on a safer update. */
  public long estimatorFallbacks() {
    return work.estimator.fallbacks();
  }

  /** The node's end of the radio, for its counters and peers. */
  public Endpoint endpoint() {
    return endpoint;
  }

  /** The node's link, for its counters. */
  public Link link() {
    return link;
  }

  /** One of the node's sensors, for its health and counters. */
  public Sensor sensor(int index) {
    return sensors.get(index);
  }

  private final class Arrivals implements FrameListener {
    @Override
    public void onTime(long sentNanos, long senderNowNanos) {
      // Against a stale reading of the clock every frame would seem ahead, and time would run fast.
      readClock();
      if (senderNowNanos > networkNanos()) {
        adopt(senderNowNanos - networkNanos());
      }
      advanceTo(sentNanos);
    }

    @Override
    public void onPayload(int sender, FrameKind kind, long sentNanos, ByteBuffer payload) {
      long frameAge = step - stepAt(sentNanos);
      if (kind == FrameKind.READINGS) {
        int age = (int) Math.min(frameAge, plan.nodeSpec().maxAge() + 1);
        work.takeReadings(sender, payload, age, phase != READINGS);
      } else if (frameAge == 0
          && phase > READINGS
          && payload.hasRemaining()
          && payload.get() == phase) {
        work.takeRound(phase, sender, payload);
      } else {
        journal.count(NodeCounter.LATE_ROUNDS);
      }
    }

    @Override
    public void onUtc(long utcNanos, long ageNanos) {
      utc.hear(nowNanos, utcNanos, ageNanos);
    }

    @Override
    public void onPeer(int id, Change change, long detail) {
      radioEvents.onPeer(id, change, detail);
    }
  }
}
