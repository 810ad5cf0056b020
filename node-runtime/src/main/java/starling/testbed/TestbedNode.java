package starling.testbed;

import java.util.ArrayList;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import starling.fusion.LearntStateCodec;
import starling.node.StepResult;
import starling.problem.ProblemKey;
import starling.problem.ProblemList;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.EmulatedChip;
import starling.sensor.emulation.World;
import starling.virtual.VirtualHost;

/**
 * One node of a {@link Testbed}, with the chips that are wired to it.
 *
 * @since 0.1.0
 */
public final class TestbedNode {
  private final VirtualHost host;
  private final StepResult latest;
  private World world;
  private boolean published;

  /** What a node in the field keeps on its card of the offsets and biases that it has learnt. */
  private double[] learnt = {};

  private long stoppedNanos;

  TestbedNode(VirtualHost host, World initialWorld) {
    this.host = host;
    world = initialWorld;
    latest = new StepResult(host.plan());
    World current = (quantity, nowNanos) -> world.value(quantity, nowNanos);
    host.plan().sensors().forEach(sensor -> sensor.setup().emulate(host.chips(), current));
    host.setListener(
        result -> {
          latest.set(result);
          published = true;
        });
  }

  /** {@return its {@code id} in the network file} */
  public int id() {
    return host.plan().id();
  }

  /** {@return its chips and buses} They stay powered while the node is stopped. */
  public EmulatedBoard board() {
    return host.chips();
  }

  /**
   * {@return one of its chips, to inject faults into}
   *
   * @param index from 0, in the order in which the node's sensors in the file first use them
   * @throws IllegalArgumentException if the node has no such chip
   */
  public EmulatedChip chip(int index) {
    List<EmulatedChip> chips = board().chips();
    if (index < 0 || index >= chips.size()) {
      throw new IllegalArgumentException(
          "node %d has no chip %d: it has %d, numbered from 0"
              .formatted(id(), index, chips.size()));
    }
    return chips.get(index);
  }

  /**
   * Changes what this node's chips measure from now on, as sun on one sensor would.
   *
   * @param newWorld the values at this node
   */
  public void setWorld(World newWorld) {
    world = newWorld;
  }

  /** Stops the node, if it is running. Its neighbours no longer hear it. */
  public void stop() {
    if (!isRunning()) {
      return;
    }
    DoubleStream.Builder numbers = DoubleStream.builder();
    passLearntThrough(
        value -> {
          numbers.add(value);
          return value;
        });
    learnt = numbers.build().toArray();
    stoppedNanos = host.monotonicNanos();
    host.halt();
  }

  /**
   * Boots the node, after stopping it if it is running. As in the field, it keeps what it has
   * learnt about sensors, and loses its estimates.
   */
  public void reboot() {
    stop();
    published = false;
    host.boot();
    if (learnt.length > 0) {
      // A node in the field cannot tell how long it was off, and assumes at least a day.
      double offNanos =
          (double) Math.max(host.monotonicNanos() - stoppedNanos, TimeUnit.DAYS.toNanos(1));
      passLearntThrough(
          new Restorer(
              DoubleStream.of(learnt).iterator(), offNanos / host.plan().schedule().periodNanos()));
    }
  }

  private void passLearntThrough(LearntStateCodec codec) {
    host.node().learners().forEach(learner -> learner.keep().accept(codec));
  }

  private record Restorer(PrimitiveIterator.OfDouble saved, double stepsOff)
      implements LearntStateCodec {
    @Override
    public double keep(double value) {
      return saved.nextDouble();
    }
  }

  /** {@return false from {@link #stop} until {@link #reboot}} */
  public boolean isRunning() {
    return host.isUp();
  }

  /**
   * {@return what the node published for an axis at its last step} Before the first step of a boot,
   * the status is "starting".
   *
   * @param axis a name in {@code model.axes}
   * @throws IllegalArgumentException if the model has no such axis
   * @throws IllegalStateException if the node is stopped
   */
  public AxisEstimate estimate(String axis) {
    List<String> axes = host.plan().subject().axes();
    int at = axes.indexOf(axis);
    if (at < 0) {
      throw new IllegalArgumentException(
          "the model has no axis %s; its axes are %s".formatted(axis, axes));
    }
    requireRunning();
    if (!published) {
      return new AxisEstimate(Double.NaN, Double.NaN, Double.NaN, "starting", 0);
    }
    return new AxisEstimate(
        latest.values[at],
        latest.rates[at],
        latest.deviations[at],
        latest.axisStatuses[at].word(),
        latest.sources[at]);
  }

  /**
   * {@return what the node finds wrong now, oldest first} Alerts that fire are among them.
   *
   * @throws IllegalStateException if the node is stopped
   */
  public List<Problem> problems() {
    requireRunning();
    ProblemList list = host.node().problems();
    List<Problem> problems = new ArrayList<>();
    for (int i = 0; i < list.size(); i++) {
      ProblemList.Entry entry = list.get(i);
      if (entry.started()) {
        ProblemKey key = ProblemKey.of(entry.key());
        problems.add(new Problem(key.code().word(), key.node(), key.describe(entry.text())));
      }
    }
    return List.copyOf(problems);
  }

  private void requireRunning() {
    if (!isRunning()) {
      throw new IllegalStateException("node " + id() + " is stopped; call reboot() first");
    }
  }
}
