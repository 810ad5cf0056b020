package starling.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import starling.config.Network;
import starling.node.NodePlan;
import starling.node.Schedule;
import starling.node.SensorPlan;
import starling.radio.frame.FrameCounter;
import starling.virtual.VirtualHost;
import starling.virtual.VirtualLora;
import starling.virtual.VirtualNetwork;

/**
 * One run of one trial. Its seed alone decides it, and gives every estimator the same truth, noise
 * and faults. Between boots it allocates nothing.
 */
final class Run {
  final VirtualNetwork nodes;

  private final Trial trial;
  private final SimulatedWorld world;
  private final ActiveFaults activeFaults;
  private final TrueBiases biases;
  private final Scorer scorer;
  private final @Nullable VirtualLora lora;
  private final long periodNanos;
  private long step;
  private long frames;
  private long bytes;

  /** A run before its first step. If it {@code traces}, it keeps one node's estimates. */
  Run(Trial trial, long seed, boolean traces) {
    this.trial = trial;
    world = trial.world();
    Network network = trial.network();
    periodNanos = network.periodNanos();
    SplittableRandom random = new SplittableRandom(seed);
    LocalVariation places =
        new LocalVariation(world.places(), network, new SplittableRandom(Long.reverse(~seed)));
    Truth truth = new Truth(world, random.split(), places);
    activeFaults = new ActiveFaults(world.faults(), network.nodes().size(), random.split());
    // A stream apart, so that giving a sensor a bias leaves the truth and the noise as they were.
    biases = new TrueBiases(world, new SplittableRandom(~seed));
    scorer = new Scorer(trial, truth, biases, traces);
    // Frames no longer than they need be keep a large network's queues small.
    int frameBytes = Math.max(network.roomyFrameBytes(), network.radio().batch() > 1 ? 1200 : 0);
    nodes = new VirtualNetwork(network, network.schedule(), frameBytes, random.nextLong());
    if (world.leadIn()) {
      nodes.leadIn();
    }
    for (int place = 0; place < network.nodes().size(); place++) {
      equip(place, truth, random.split());
    }
    Links links = new Links(world.links(), network, activeFaults, random.split());
    if (!trial.centralized()) {
      nodes.setMedium(links);
    }
    lora =
        network.radio().lora() == null
            ? null
            : new VirtualLora(nodes, network, world.links().range(), random.nextLong());
    if (lora != null) {
      nodes.applyMediumToOtherLinks();
    }
    activeFaults.moveTo(0);
    switchPower();
    nodes.runUntil(-1);
    countFrames(-1);
  }

  private void equip(int place, Truth truth, SplittableRandom random) {
    VirtualHost host = nodes.hosts().get(place);
    NodePlan plan = host.plan();
    List<SensorPlan> sensors = new ArrayList<>();
    for (SensorPlan sensor : plan.sensors()) {
      TrueSensor real = world.sensors().get(place).get(sensors.size());
      sensors.add(
          new SimulatedSensor(
                  sensor,
                  real,
                  place,
                  world,
                  truth,
                  biases.of(place, sensors.size()),
                  activeFaults.of(place),
                  nodes::nowNanos,
                  random.split())
              .plan());
    }
    plan = plan.with(plan.schedule(), sensors);
    boolean estimates = !trial.centralized() || place == 0;
    host.setPlan(estimates ? plan : CentralizedBaseline.withoutEstimator(plan));
    if (!trial.centralized()) {
      host.setDriftPpm(world.driftPpm() * (2 * random.nextDouble() - 1));
      host.setWallClock(-(long) (world.clockLagNanos() * random.nextDouble()), false);
    }
    long publishNanos = Schedule.phases(plan.estimator()) * plan.schedule().phaseNanos();
    if (estimates) {
      host.setListener(result -> scorer.score(place, nodes.nowNanos() - publishNanos, result));
    }
  }

  /** Runs the next step; true if a node booted in it. */
  boolean step() {
    if (step > 0) {
      activeFaults.moveTo(step);
    }
    boolean booted = switchPower();
    nodes.runUntil((step + 1) * periodNanos - 1);
    scorer.close(step++ - 2);
    return booted;
  }

  private boolean switchPower() {
    boolean booted = false;
    for (int place = 0; place < nodes.hosts().size(); place++) {
      VirtualHost host = nodes.hosts().get(place);
      boolean off = activeFaults.of(place).off && !trial.centralized();
      if (off && host.isUp()) {
        countFrames(host, 1);
        host.halt();
      } else if (!off && !host.isUp()) {
        host.boot();
        booted = true;
      }
    }
    return booted;
  }

  private void countFrames(int sign) {
    nodes.hosts().stream().filter(VirtualHost::isUp).forEach(host -> countFrames(host, sign));
  }

  private void countFrames(VirtualHost host, int sign) {
    frames += sign * host.node().endpoint().count(FrameCounter.SENT);
    bytes += sign * host.node().endpoint().count(FrameCounter.SENT_BYTES);
  }

  /** Ends the run after its last step. */
  ScoreSums finish() {
    countFrames(1);
    // On a slotted radio the last estimate is published as the next step begins.
    nodes.runUntil(step * periodNanos);
    scorer.close(step - 2);
    scorer.close(step - 1);
    ScoreSums tally = scorer.tally;
    double nodeSteps = (double) step * nodes.hosts().size();
    tally.frames.add(0, frames / nodeSteps);
    tally.bytes.add(0, bytes / nodeSteps);
    if (lora != null && lora.framesSent() > 0) {
      tally.collisions.add(0, (double) lora.framesCollided() / lora.framesSent());
    }
    return tally;
  }
}
