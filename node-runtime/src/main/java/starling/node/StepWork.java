package starling.node;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import starling.filter.Model;
import starling.fusion.Block;
import starling.fusion.Claim;
import starling.fusion.Estimate;
import starling.fusion.Estimator;
import starling.fusion.EstimatorSetup;
import starling.fusion.NodeSpec;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.SensorSpec;
import starling.fusion.Subject;
import starling.fusion.trust.RoundCheck;
import starling.fusion.trust.Trust;
import starling.fusion.trust.VerdictListener;

/**
 * What happens in a step, in order: sample, take neighbours' readings, judge them, update, rounds,
 * publish. {@link Node} decides when.
 */
final class StepWork implements RoundCheck.Evidence {
  final Estimator estimator;
  final SensorConditions conditions;
  final LocalValues local;

  private final NodePlan plan;
  private final EstimatorSetup setup;
  private final OwnSensors sensors;
  private final ReadingCodec codec;
  private final VerdictListener verdicts;
  private final Trust trust;
  private final @Nullable RoundCheck roundCheck;
  private final Claim withoutLocalAxes;
  private final OutvoteNotices notices;
  private final StartupHold startupHold;
  private final AxisStatuses statuses;
  private final AxisOutput output;
  private final Block whole;
  private final double[] addedVariances;
  private final double[] row;

  /** What the estimator made of its own readings, which the next ones are compared with. */
  private final Estimate own;

  private final ReadingInbox inbox;
  private final Outbox outbox;
  private final Journal journal;
  private final Reading reading;
  private final int[] roundSenders;
  private int roundSenderCount;
  private boolean widened;
  private long presentStep;

  StepWork(NodePlan plan, OwnSensors sensors, ReadingCodec codec, Outbox outbox, Journal journal) {
    this.plan = plan;
    this.sensors = sensors;
    this.codec = codec;
    this.outbox = outbox;
    this.journal = journal;
    setup = plan.estimator();
    estimator = setup.create(plan.nodeSpec());
    Subject subject = plan.subject();
    NodeSpec nodeSpec = plan.nodeSpec();
    Trust.Settings settings = plan.roster().trustSettings(plan.gate(), setup.selfTuning());
    verdicts = journal::verdict;
    trust = new Trust(subject, nodeSpec.maxSources(), nodeSpec.maxAge(), settings, verdicts);
    roundCheck =
        plan.gate() && setup.rounds() > 0
            ? new RoundCheck(
                subject, nodeSpec, setup, estimator, settings, plan.roster().anyVarying())
            : null;
    inbox = new ReadingInbox(plan, trust, journal);
    local = new LocalValues(plan, trust, journal);
    withoutLocalAxes = new Claim(subject.axes().size());
    withoutLocalAxes.rejected = plan.local().axes();
    if (roundCheck != null) {
      roundCheck.leaveOut(plan.local().axes());
    }
    notices = new OutvoteNotices(plan, inbox, trust, codec);
    outbox.carry(notices);
    conditions = new SensorConditions(inbox, trust, roundCheck, estimator);
    startupHold = new StartupHold();
    statuses = new AxisStatuses(subject, setup);
    output = new AxisOutput(subject, setup.selfTuning());
    whole = Block.whole(subject.model());
    addedVariances = new double[subject.axes().size()];
    row = new double[subject.model().states()];
    own = new Estimate(row.length, setup.extraColumns().size());
    reading = new Reading(plan.subject().axes().size());
    roundSenders = new int[plan.nodeSpec().maxPeers()];
  }

  void sample(long step, long nowNanos) {
    for (int i = 0; i < sensors.count(); i++) {
      sample(i, step, nowNanos);
    }
  }

  void sample(int sensor, long step, long nowNanos) {
    if (sensors.read(sensor, step, nowNanos, reading)) {
      journal.count(NodeCounter.OWN_READINGS);
      reading.relays = plan.hops() - 1;
      inbox.note(reading);
      inbox.add(reading);
      if (setup.sharesReadings()) {
        outbox.add(reading);
      }
    }
  }

  /**
   * Takes a frame of readings.
   *
   * @param frameAge how many steps before the present one the frame was sent
   * @param updated whether the present step's update is over, so that they wait for the next
   */
  void takeReadings(int sender, ByteBuffer payload, int frameAge, boolean updated) {
    journal.inputLog.onReadings(sender, payload, frameAge, updated);
    if (sender == plan.id()) {
      startupHold.noteHandshake();
    }
    while (payload.hasRemaining()) {
      if (!setup.sharesReadings() || !codec.read(payload, sender, reading)) {
        journal.count(NodeCounter.BAD_PAYLOADS);
        return;
      }
      if (reading.age == OutvoteNotices.AGE) {
        notices.take(sender, reading);
        continue;
      }
      startupHold.noteHeard();
      if (reading.origin == plan.id()) {
        journal.count(NodeCounter.REPEATED_READINGS);
        continue;
      }
      int presentAge = reading.age + frameAge;
      reading.age = presentAge + (updated ? 1 : 0);
      ReadingInbox.Novelty novelty = inbox.note(reading);
      if (novelty == ReadingInbox.Novelty.NEW && setup.uses(plan.id(), reading.origin)) {
        keepHeard();
      }
      if (novelty != ReadingInbox.Novelty.NONE && reading.relays > 0) {
        reading.relays--;
        reading.age = presentAge;
        outbox.add(reading);
        journal.count(NodeCounter.RELAYED_READINGS);
      }
    }
  }

  private void keepHeard() {
    if (reading.age > 0 && !setup.takesLateReadings()) {
      journal.count(NodeCounter.EXPIRED_READINGS);
      return;
    }
    inbox.add(reading);
    journal.count(NodeCounter.HEARD_READINGS);
    journal.count(NodeCounter.LATE_READINGS, reading.age > 0 ? 1 : 0);
  }

  void update(long step, Estimate last) {
    if (outbox.heardNewBoot() && plan.gate() && setup.sharesReadings()) {
      notices.urge();
      if (startupHold.isOpen()) {
        // As an empty frame of the node's own, this is on the tape, and a replay sees it too.
        takeReadings(plan.id(), startupHold.nothing, 0, false);
      }
    }
    journal.inputLog.onUpdate(step);
    presentStep = step;
    Readings readings = inbox.readings;
    if (setup.judgesReadings()) {
      readings.sort();
      estimator.update(step, readings, verdicts);
      statuses.count(readings);
      inbox.clear();
      return;
    }
    local.take(readings);
    trust.apply(step, readings, own);
    for (int axis = 0; axis < addedVariances.length; axis++) {
      addedVariances[axis] = trust.addedVariance(axis);
      boolean spoiled =
          trust.restart(axis) == Trust.Restart.SPOILED
              || (roundCheck != null && roundCheck.spoiled(axis));
      if (spoiled || trust.restart(axis) == Trust.Restart.JUMPED) {
        estimator.restart(axis, spoiled);
      }
    }
    if (!setup.takesLateReadings()) {
      // What was held and has now released is lost to such an estimator.
      int late = 0;
      while (late < readings.size() && readings.get(late).age > 0) {
        late++;
      }
      readings.removeFirst(late);
      journal.count(NodeCounter.EXPIRED_READINGS, late);
    }
    statuses.count(readings);
    estimator.update(step, readings);
    widened = estimator.widen(addedVariances);
    inbox.clear();
  }

  void openRound(int round) {
    journal.inputLog.onOpenRound(round);
    roundSenderCount = 0;
    if (roundCheck != null) {
      roundCheck.open(round);
    }
    estimator.write(round, outbox.openRound(round));
  }

  /** Takes a payload of the present round, once from each sender even if it has just rebooted. */
  void takeRound(int round, int sender, ByteBuffer payload) {
    journal.inputLog.onRound(round, sender, payload);
    for (int i = 0; i < roundSenderCount; i++) {
      if (roundSenders[i] == sender) {
        return;
      }
    }
    if (roundSenderCount < roundSenders.length && roundCheck != null) {
      roundCheck.take(sender, payload);
      roundSenders[roundSenderCount++] = sender;
    } else if (roundSenderCount < roundSenders.length && read(round, sender, payload)) {
      roundSenders[roundSenderCount++] = sender;
    } else {
      journal.count(NodeCounter.BAD_PAYLOADS);
    }
  }

  private boolean read(int round, int sender, ByteBuffer payload) {
    return withoutLocalAxes.rejected == 0
        ? estimator.read(round, sender, payload)
        : estimator.read(round, sender, payload, withoutLocalAxes);
  }

  void closeRound(int round) {
    journal.inputLog.onCloseRound(round);
    outbox.closeRound();
    if (roundCheck != null) {
      journal.count(NodeCounter.BAD_PAYLOADS, roundCheck.close(round, presentStep, own, this));
    }
    estimator.endRound(round);
  }

  /** A node is suspect if each of its sensors of the axis is, and it has not said that it knows. */
  @Override
  public boolean suspects(int node, int axis) {
    boolean any = false;
    for (int source = 0; source < inbox.sourceCount(); source++) {
      if (inbox.node(source) == node && trust.hasRead(source, axis)) {
        if (!trust.suspects(source, axis)) {
          return false;
        }
        any = true;
      }
    }
    return any;
  }

  @Override
  public boolean started(int axis) {
    return trust.started(axis);
  }

  @Override
  public int readingAge(int axis) {
    return statuses.readingAge(axis);
  }

  /** Fills in the estimate of a result that has its step. */
  void publish(StepResult result) {
    result.estimate.clear();
    own.clear();
    estimator.publishOwn(own);
    if (!startupHold.waitsThisStep()) {
      estimator.publish(result.estimate);
    }
    for (int axis = 0; axis < addedVariances.length; axis++) {
      double variance = widened ? 0 : addedVariances[axis];
      variance += roundCheck == null ? 0 : roundCheck.addedVariance(axis);
      Model model = plan.subject().model();
      if (Double.isNaN(model.value(axis, result.step, own.state))) {
        double value = model.value(axis, result.step, result.estimate.state);
        variance += trust.uncheckedVariance(axis, value);
      }
      variance += output.wander(axis, result.step);
      whole.addVariance(axis, result.step, variance, result.estimate.covariance, row);
    }
    result.derive(plan.subject());
    statuses.describe(result);
    output.finish(result);
    result.nameStatuses();
    local.publish(result);
    result.markUnproven();
  }

  List<Learner> learners() {
    List<Learner> learners = new ArrayList<>();
    List<SensorSpec> known = plan.knownSensors();
    List<String> axes = plan.subject().axes();
    for (LocalValue value : local.axes) {
      List<SensorSpec> sensors = new ArrayList<>(plan.local().predictors().get(value.axis));
      plan.sensors().stream()
          .map(SensorPlan::spec)
          .filter(own -> own.measures(value.axis))
          .forEach(sensors::add);
      learners.add(new Learner("the local model of " + axes.get(value.axis), sensors, value::keep));
    }
    for (int i = 0; i < known.size() && plan.gate(); i++) {
      SensorSpec sensor = known.get(i);
      int at = i;
      String name = "the offset of sensor " + (sensor.index() + 1) + " of node " + sensor.node();
      learners.add(new Learner(name, List.of(sensor), keeper -> inbox.keepOffsets(at, keeper)));
    }
    if (known.stream().anyMatch(sensor -> sensor.bias() != null)) {
      learners.add(new Learner("the estimate of the biases", known, estimator::keep));
    }
    return learners;
  }

  /** Lays out all that the next estimates depend on, given the record of the last one. */
  Checkpoint checkpoint(Estimate last) {
    return new Checkpoint(
        estimator, local, trust, inbox, conditions, startupHold, statuses, output, own, last);
  }

  /** Forgets all readings and estimates. */
  void reset() {
    journal.inputLog.onReset();
    inbox.clear();
    trust.reset();
    local.restart();
    if (roundCheck != null) {
      roundCheck.reset();
    }
    statuses.reset();
    output.reset();
    own.clear();
    estimator.reset();
  }
}
