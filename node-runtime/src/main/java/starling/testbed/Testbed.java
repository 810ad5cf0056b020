package starling.testbed;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.input.BadInputException;
import starling.sensor.Driver;
import starling.sensor.emulation.World;
import starling.virtual.VirtualLora;
import starling.virtual.VirtualNetwork;

/**
 * Runs every node of a network file on emulated chips and simulated time.
 *
 * <pre>{@code
 * Testbed testbed = Testbed.load(Path.of("network.toml"), (quantity, nanos) -> 18);
 * testbed.run(20);
 * testbed.node(1).chip(0).inject(Fault.NACK);
 * testbed.run(20);
 * AxisEstimate temperature = testbed.node(1).estimate("temperature");
 * }</pre>
 *
 * <p>The nodes run on the caller's thread, and only within {@link #run}. They open no device or
 * socket and write no file, so there is nothing to close. The same seed and the same calls give the
 * same run. A testbed must not be used by two threads at once.
 *
 * @since 0.1.0
 */
public final class Testbed {
  private final VirtualNetwork virtual;
  private final List<TestbedNode> nodes;
  private final List<String> warnings;
  private long steps;

  private Testbed(Network network, World world, long seed, List<String> warnings) {
    this.warnings = List.copyOf(warnings);
    virtual = new VirtualNetwork(network, seed);
    if (network.radio().lora() != null) {
      // It attaches itself to the hosts.
      VirtualLora unused = new VirtualLora(virtual, network, Double.POSITIVE_INFINITY, seed);
    }
    nodes = virtual.hosts().stream().map(host -> new TestbedNode(host, world)).toList();
    nodes.forEach(TestbedNode::reboot);
  }

  /**
   * Reads a network file and boots its nodes, with the default options.
   *
   * @param file the network file; it needs no key
   * @param world what the chips measure; step k begins at k periods on its clock
   * @return a testbed that has run no step
   * @throws IllegalArgumentException listing what is wrong with the file
   */
  public static Testbed load(Path file, World world) {
    return builder(file).start(world);
  }

  /**
   * {@return a builder, for a testbed with overrides, another seed or a driver of your own}
   *
   * @param file the network file; it needs no key
   */
  public static Builder builder(Path file) {
    return new Builder(file);
  }

  /**
   * Moves simulated time on. Each node that is running has then published the last of these steps.
   *
   * @param count how many periods of the network; 0 or more
   */
  public void run(long count) {
    if (count < 0) {
      throw new IllegalArgumentException("time cannot run back " + -count + " steps");
    }
    steps += count;
    virtual.runThrough(steps - 1);
  }

  /** {@return the number of steps run so far} */
  public long steps() {
    return steps;
  }

  /**
   * Changes what the chips of every node measure from now on.
   *
   * @param world the true values
   */
  public void setWorld(World world) {
    nodes.forEach(node -> node.setWorld(world));
  }

  /** {@return the nodes, in the order of the file} */
  public List<TestbedNode> nodes() {
    return nodes;
  }

  /**
   * {@return one node}
   *
   * @param id its {@code id} in the file
   * @throws IllegalArgumentException if the file has no such node
   */
  public TestbedNode node(int id) {
    for (TestbedNode node : nodes) {
      if (node.id() == id) {
        return node;
      }
    }
    throw new IllegalArgumentException(
        "the network has no node %d; its nodes are %s"
            .formatted(id, nodes.stream().map(TestbedNode::id).toList()));
  }

  /** {@return the warnings that reading the file gave} */
  public List<String> warnings() {
    return warnings;
  }

  /** A testbed's options. One builder may start many testbeds. */
  public static final class Builder {
    private final Path file;
    private final List<String> overrides = new ArrayList<>();
    private final List<Driver> drivers = new ArrayList<>();
    private long seed = 1;

    private Builder(Path file) {
      this.file = file;
    }

    /**
     * Overrides a key of the file, as the commands' {@code --set} does.
     *
     * @param assignment such as "estimator.horizon=30"
     * @return this builder
     */
    public Builder set(String assignment) {
      overrides.add(assignment);
      return this;
    }

    /**
     * Chooses the chips' noise.
     *
     * @param randomSeed 1 by default
     * @return this builder
     */
    public Builder seed(long randomSeed) {
      seed = randomSeed;
      return this;
    }

    /**
     * Lets the file name a driver that is not yet packed as a plug-in.
     *
     * @param driver it takes the place of any other of the same name
     * @return this builder
     */
    public Builder driver(Driver driver) {
      drivers.add(driver);
      return this;
    }

    /**
     * Reads the file and boots its nodes.
     *
     * @param world what the chips measure; step k begins at k periods on its clock
     * @return a testbed that has run no step
     * @throws IllegalArgumentException listing what is wrong with the file
     */
    public Testbed start(World world) {
      List<String> warnings = new ArrayList<>();
      NetworkReader reader = new NetworkReader(warnings::add);
      drivers.forEach(reader::with);
      try {
        Network network = reader.read(file, overrides);
        network.copiesThatFit(network.nodes());
        return new Testbed(network, world, seed, warnings);
      } catch (BadInputException e) {
        throw new IllegalArgumentException(e.getMessage(), e);
      }
    }
  }
}
