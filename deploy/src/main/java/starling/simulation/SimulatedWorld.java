package starling.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import starling.config.Network;
import starling.config.NodeConfig;
import starling.input.BadInputException;
import starling.input.FileLimits;
import starling.node.SensorPlan;
import starling.sensor.Viewpoint;
import starling.settings.Section;

/**
 * All that is true in a scenario, whatever the nodes believe. Immutable.
 *
 * @param network the nodes and their places, with no estimator
 * @param leadIn whether nodes also run step -1, the time of the initial state, which is not scored
 * @param sensors by node and sensor
 */
record SimulatedWorld(
    Network network,
    int steps,
    boolean leadIn,
    int runs,
    long seed,
    Trajectory trajectory,
    LocalVariation.Settings places,
    List<List<TrueSensor>> sensors,
    TrueBiases.Input input,
    double sensingRange,
    double readingLoss,
    Links.Settings links,
    double driftPpm,
    long clockLagNanos,
    List<ScheduledFault> faults,
    List<Figure> figures) {

  static final int MAX_STEPS = 1_000_000_000;
  static final int MAX_RUNS = 1_000_000;
  static final long YEAR_NANOS = 365 * 86_400_000_000_000L;
  private static final int USUAL_STEPS = 600;

  static SimulatedWorld read(Section root, Network network, Consumer<String> notes) {
    Section table = root.table("simulation");
    List<List<TrueSensor>> sensors = new ArrayList<>();
    List<Section> nodeTables = root.tables("node");
    for (NodeConfig node : network.nodes()) {
      List<Section> tables = nodeTables.get(sensors.size()).tables("sensor");
      List<TrueSensor> own = new ArrayList<>();
      for (SensorPlan plan : node.sensors()) {
        own.add(
            TrueSensor.read(
                tables.get(own.size()), plan, node.position(), network.subject(), notes));
      }
      sensors.add(own);
    }
    List<TrueSensor> all = sensors.stream().flatMap(List::stream).toList();
    Trajectory trajectory = new TrajectoryReader(table.table("truth"), network, all, notes).read();
    int usual = trajectory.steps() == MAX_STEPS ? USUAL_STEPS : trajectory.steps();
    int steps = table.integer("steps", usual, 1, trajectory.steps());
    boolean leadIn = table.flag("lead_in", false);
    if (leadIn && !trajectory.hasState()) {
      table.problem("lead_in", "needs a truth of type \"model\"");
    }
    if ((double) steps * network.periodNanos() > FileLimits.LOG_SPAN_YEARS * (double) YEAR_NANOS) {
      table.problem(
          "steps", "would last beyond the limit of " + FileLimits.LOG_SPAN_YEARS + " years");
    }
    return new SimulatedWorld(
        network,
        steps,
        leadIn,
        table.integer("runs", 10, 1, MAX_RUNS),
        table.integer("seed", 1, 0, Integer.MAX_VALUE),
        trajectory,
        LocalVariation.Settings.read(table.table("places"), network),
        sensors,
        TrueBiases.Input.read(table.table("input"), all),
        table.table("layout").positive("sensing_range", Double.POSITIVE_INFINITY),
        table.number("reading_loss", 0, 0, 1),
        Links.Settings.read(root, network),
        table.number("clock_drift_ppm", 0, 0, 10_000),
        Links.length(table, "clock_lag"),
        table.tables("fault").stream().map(fault -> ScheduledFault.read(fault, network)).toList(),
        Figure.readAll(table, network, steps, trajectory.hasState()));
  }

  /** What a node's sensors of range and bearing really see, and how well. */
  List<Viewpoint> viewpoints(int id) {
    return sensors.get(network.topology().indexOf(id)).stream()
        .flatMap(sensor -> sensor.trueViewpoint(sensingRange).stream())
        .toList();
  }

  /** An estimator's own settings may change what nodes believe of sensors, but not the sensors. */
  void requireSameSensors(Network believed, String label) {
    if (!shape(believed).equals(shape(network))) {
      throw new BadInputException(
          "the settings of %s change the nodes, their sensors, the axes or the period; put such settings in a [[simulation.case]]"
              .formatted(label));
    }
  }

  private static List<Object> shape(Network of) {
    List<Object> shape = new ArrayList<>(List.of(of.periodNanos(), of.subject().axes()));
    for (NodeConfig node : of.nodes()) {
      shape.add(node.id());
      node.sensors().forEach(sensor -> shape.add(sensor.driver() + Arrays.toString(sensor.axes())));
    }
    return shape;
  }
}
