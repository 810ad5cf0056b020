package starling.node;

import java.nio.ByteBuffer;
import starling.fusion.Estimate;
import starling.fusion.Estimator;
import starling.fusion.EstimatorSetup;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.gate.Gate;

/**
 * What happens in a step, in order: sample, take neighbours' readings, gate, update, rounds,
 * publish. {@link Node} decides when.
 */
final class StepWork {
  final Estimator estimator;

  private final NodePlan plan;
  private final EstimatorSetup setup;
  private final OwnSensors sensors;
  private final ReadingCodec codec;
  private final Gate gate;
  private final Inbox inbox;
  private final Outbox outbox;
  private final Journal journal;
  private final Reading reading;
  private final int[] roundSenders;
  private int roundSenderCount;

  StepWork(NodePlan plan, OwnSensors sensors, ReadingCodec codec, Outbox outbox, Journal journal) {
    this.plan = plan;
    this.sensors = sensors;
    this.codec = codec;
    this.outbox = outbox;
    this.journal = journal;
    setup = plan.estimator();
    estimator = setup.create(plan.place());
    gate = new Gate(plan.subject(), plan.place(), plan.gate(), journal::verdict);
    inbox = new Inbox(plan, gate, journal);
    reading = new Reading(plan.subject().axes().size());
    roundSenders = new int[plan.place().maxPeers()];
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
    journal.tape.onReadings(sender, payload, frameAge, updated);
    while (payload.hasRemaining()) {
      if (!setup.sharesReadings() || !codec.read(payload, sender, reading)) {
        journal.count(NodeCounter.BAD_PAYLOADS);
        return;
      }
      if (reading.origin == plan.id()) {
        journal.count(NodeCounter.REPEATED_READINGS);
        continue;
      }
      int presentAge = reading.age + frameAge;
      reading.age = presentAge + (updated ? 1 : 0);
      Inbox.Novelty novelty = inbox.note(reading);
      if (novelty == Inbox.Novelty.NEW && setup.uses(plan.id(), reading.origin)) {
        keepHeard();
      }
      if (novelty != Inbox.Novelty.NONE && reading.relays > 0) {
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
    journal.tape.onUpdate(step);
    Readings readings = inbox.readings;
    gate.apply(step, readings, last);
    if (!setup.takesLateReadings()) {
      // What the gate held and has now released is lost to such an estimator.
      int late = 0;
      while (late < readings.size() && readings.get(late).age > 0) {
        late++;
      }
      readings.removeFirst(late);
      journal.count(NodeCounter.EXPIRED_READINGS, late);
    }
    estimator.update(step, readings);
    inbox.clear();
  }

  void openRound(int round) {
    journal.tape.onOpenRound(round);
    roundSenderCount = 0;
    estimator.write(round, outbox.openRound(round));
  }

  /** Takes a payload of the present round, once from each sender even if it has just rebooted. */
  void takeRound(int round, int sender, ByteBuffer payload) {
    journal.tape.onRound(round, sender, payload);
    for (int i = 0; i < roundSenderCount; i++) {
      if (roundSenders[i] == sender) {
        return;
      }
    }
    if (roundSenderCount < roundSenders.length && estimator.read(round, sender, payload)) {
      roundSenders[roundSenderCount++] = sender;
    } else {
      journal.count(NodeCounter.BAD_PAYLOADS);
    }
  }

  void closeRound(int round) {
    journal.tape.onCloseRound(round);
    outbox.closeRound();
    estimator.endRound(round);
  }

  /** Fills in the estimate of a result that has its step. */
  void publish(StepResult result) {
    result.estimate.clear();
    estimator.publish(result.estimate);
    result.derive(plan.subject());
  }

  /** Lays out all that the next estimates depend on, given the record of the last one. */
  Checkpoint checkpoint(Estimate last) {
    return new Checkpoint(estimator, gate, inbox, last);
  }

  /** Forgets all readings and estimates. */
  void reset() {
    journal.tape.onReset();
    inbox.clear();
    gate.reset();
    estimator.reset();
  }
}
