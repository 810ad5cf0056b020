package starling.benchmark;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import starling.config.Network;
import starling.fusion.Estimate;
import starling.fusion.Estimator;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.node.NodePlan;
import starling.node.StepDriver;
import starling.node.StepResult;
import starling.radio.frame.HmacTagger;
import starling.virtual.VirtualHost;
import starling.virtual.VirtualNetwork;

/**
 * A step of what a node runs, on the {@link Circle}. A variant is how much of the node is timed,
 * the estimator's type, and perhaps one more setting.
 */
@State(Scope.Thread)
public class NodeBenchmark {
  /** The nodes of a "node" variant, whose step is that of them all. */
  static final int NODES = 3;

  @Param("node ufir")
  public String variant;

  private DoubleSupplier work;
  private long step;

  @Setup
  public void build() {
    String[] words = variant.split(" ", -1);
    String type = "estimator.type=" + words[1];
    String[] settings = {type, words.length > 2 ? "estimator." + words[2] : type};
    work =
        switch (words[0]) {
          case "estimator" -> estimator(Circle.network(1, settings).plan(1));
          case "trusted" -> trusted(Circle.network(1, settings));
          case "node" -> nodes(Circle.network(NODES, settings));
          default -> throw new IllegalArgumentException(variant);
        };
  }

  /** The estimator of a lone node, through {@link Estimator}. */
  private DoubleSupplier estimator(NodePlan plan) {
    Estimator estimator = plan.estimator().create(plan.nodeSpec());
    Readings readings = new Readings(1, 2);
    Reading reading = readings.add(new Reading(2));
    reading.origin = plan.id();
    reading.axes = 0b11;
    reading.describe(plan.sensors().get(0).spec());
    double[] values = Circle.readings(1);
    int rounds = plan.estimator().rounds();
    ByteBuffer payload = ByteBuffer.allocate(plan.estimator().payloadBytes());
    Estimate estimate = new Estimate(4, plan.estimator().extraColumns().size());
    return () -> {
      reading.values[0] = values[Circle.at(step)];
      reading.values[1] = values[Circle.at(step) + 1];
      estimator.update(step++, readings);
      for (int round = 1; round <= rounds; round++) {
        estimator.write(round, payload.clear());
        estimator.endRound(round);
      }
      estimate.clear();
      estimator.publish(estimate);
      return estimate.state[0];
    };
  }

  /** The same with the trust layer and all else that lies between a sensor and the output. */
  private static DoubleSupplier trusted(Network network) {
    VirtualNetwork lone = new VirtualNetwork(network, 1);
    lone.bootAll();
    StepDriver driver = new StepDriver(lone.hosts().get(0).node());
    return () -> driver.step().values[0];
  }

  /** Whole nodes that hear each other, with real frames and tags on links in memory. */
  private DoubleSupplier nodes(Network network) {
    VirtualNetwork nodes = new VirtualNetwork(network, 1);
    for (VirtualHost host : nodes.hosts()) {
      host.setTagger(new HmacTagger(List.of(new byte[HmacTagger.KEY_BYTES])));
    }
    StepResult first = new StepResult(nodes.hosts().get(0).plan());
    nodes.hosts().get(0).setListener(first::set);
    nodes.bootAll();
    return () -> {
      nodes.runThrough(step++);
      return first.values[0];
    };
  }

  /** Returns the estimate of x. */
  @Benchmark
  public double step() {
    return work.getAsDouble();
  }
}
