package starling.fusion.bias;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import starling.fusion.BiasModel;
import starling.fusion.Estimator;
import starling.fusion.EstimatorContext;
import starling.fusion.EstimatorSetup;
import starling.fusion.EstimatorType;
import starling.fusion.NodeSpec;
import starling.fusion.SensorSpec;
import starling.fusion.kalman.BeliefEstimator;
import starling.fusion.kalman.Dynamics;
import starling.settings.MatrixSettings;
import starling.settings.Section;

/** The settings of the estimators that know of biases. */
public final class BiasSetup implements EstimatorSetup {
  /** The most numbers in one filter's state, or in its stacked readings. */
  public static final int MAX_STACKED = 256;

  /**
   * The default size of an input: it moves the most sensitive sensor by so many times that sensor's
   * noise.
   */
  private static final double USUAL_INPUT = 100;

  /** Snapshots for late readings, and working space. */
  private static final int HISTORY_MATRICES = 36;

  private static final int WORKING_MATRICES = 12;

  final Method method;
  final Dynamics dynamics;

  private final Map<Integer, EstimatorContext.Member> nodes = new HashMap<>();
  private final List<SensorSpec> sensors;
  private final boolean shares;
  private final int hops;
  private final int rounds;
  private final int window;
  private final double tolerance;
  private final double[] inputVariances;
  private final FusionPlan fusion;
  private final BiasColumns columns;
  private final int largestStack;

  private BiasSetup(EstimatorContext context, Method method) {
    this.method = method;
    Section settings = context.settings();
    dynamics = Dynamics.of(context, method.type());
    context.nodes().forEach(node -> nodes.put(node.id(), node));
    sensors = context.sensors();
    shares = reads("share_readings") && settings.flag("share_readings", method != Method.DECOUPLED);
    hops = shares ? context.hops() : 0;
    rounds =
        switch (method) {
          case COMMON_INPUT -> context.rounds(1, 1);
          case COMMON_INPUT_TRACE -> 1 + context.rounds(20, 1);
          case DIFFERENCE_FUSION -> 2;
          default -> 0;
        };
    window = reads("window") ? settings.integer("window", 5, 1, 100) : 0;
    tolerance = reads("tolerance") ? settings.number("tolerance", 0.1, 0, 1) : 0;
    inputVariances = method.estimatesInput() ? inputVariances(settings) : new double[0];
    int first = context.nodes().isEmpty() ? 0 : context.nodes().get(0).id();
    int centre = reads("centre") ? settings.integer("centre", first, 0, Integer.MAX_VALUE) : first;
    fusion = FusionPlan.of(context, centre);
    boolean all = reads("all_biases") && settings.flag("all_biases", false);
    columns = new BiasColumns(dynamics.subject().axes(), sensors, inputVariances.length, all);
    largestStack =
        method == Method.DIFFERENCE_FUSION
            ? stackSize(sensors)
            : nodes.keySet().stream().mapToInt(id -> stackSize(inReach(id))).max().orElse(0);
  }

  /** The estimator types. */
  public static List<EstimatorType> types() {
    return Stream.of(Method.values())
        .map(method -> new EstimatorType(method.type(), method.keys, c -> configure(c, method)))
        .toList();
  }

  private static BiasSetup configure(EstimatorContext context, Method method) {
    BiasSetup setup = new BiasSetup(context, method);
    new BiasCheck(context, setup).run();
    return setup;
  }

  private boolean reads(String key) {
    return method.keys.contains(key);
  }

  private Stream<BiasModel> models() {
    return sensors.stream().map(SensorSpec::bias).filter(Objects::nonNull);
  }

  private double[] inputVariances(Section settings) {
    int count = models().mapToInt(BiasModel::inputs).filter(q -> q > 0).findFirst().orElse(0);
    double[] usual = new double[count];
    for (int input = 0; input < count; input++) {
      double keenest = 0;
      for (SensorSpec sensor : sensors) {
        keenest = Math.max(keenest, response(sensor, input));
      }
      usual[input] = USUAL_INPUT / (keenest > 0 ? keenest : 1);
    }
    double[] largest = MatrixSettings.vector(settings, "max_input", count, usual);
    if (Arrays.stream(largest).anyMatch(value -> !(value >= 1e-30 && value <= 1e30))) {
      settings.problem("max_input", "must be above 0: the largest that the input may plausibly be");
    }
    return Arrays.stream(largest).map(value -> value * value).toArray();
  }

  /** By how many standard deviations one unit of an input moves a sensor's reading, at most. */
  private double response(SensorSpec sensor, int input) {
    BiasModel bias = sensor.bias();
    int axes = dynamics.subject().axes().size();
    double most = 0;
    for (int axis = 0; bias != null && input < bias.inputs() && axis < axes; axis++) {
      double sum = 0;
      for (int j = 0; j < bias.size(); j++) {
        sum += bias.effect()[axis * bias.size() + j] * bias.inputGain()[j * bias.inputs() + input];
      }
      double variance = sensor.covariance()[axis * axes + axis];
      most = Math.max(most, Math.abs(sum) / (variance > 0 ? Math.sqrt(variance) : 1));
    }
    return most;
  }

  static int biasEntries(List<SensorSpec> some) {
    return some.stream().map(SensorSpec::bias).mapToInt(b -> b == null ? 0 : b.size()).sum();
  }

  private int stackSize(List<SensorSpec> some) {
    int appended = method.takesDifferences() ? FusionPlan.channels(some) : biasEntries(some);
    return dynamics.states() + inputVariances.length + appended;
  }

  /** The sensors whose readings a node has. */
  List<SensorSpec> inReach(int node) {
    Set<Integer> ids = new LinkedHashSet<>(List.of(node));
    for (int hop = 0; hop < hops; hop++) {
      members(List.copyOf(ids)).forEach(member -> ids.addAll(member.neighbours()));
    }
    return members(List.copyOf(ids)).flatMap(member -> member.sensors().stream()).toList();
  }

  private Stream<EstimatorContext.Member> members(List<Integer> ids) {
    return ids.stream().map(nodes::get).filter(Objects::nonNull);
  }

  SensorStack stack(List<SensorSpec> some) {
    return new SensorStack(dynamics, some, inputVariances);
  }

  SensorStack stackOf(int node) {
    return stack(inReach(node));
  }

  SensorStack wholeStack() {
    return stack(sensors);
  }

  boolean anyBias() {
    return models().findAny().isPresent();
  }

  int largestStack() {
    return largestStack;
  }

  int centre() {
    return fusion.centre();
  }

  /** Where biases and the input are among the {@link #extraColumns}. */
  public BiasColumns columns() {
    return columns;
  }

  @Override
  public Estimator create(NodeSpec nodeSpec) {
    SensorStack stack = stackOf(nodeSpec.node());
    return switch (method) {
      case COMMON_INPUT -> new MatrixConsensus(this, nodeSpec);
      case COMMON_INPUT_TRACE -> new TraceConsensus(this, nodeSpec, tolerance);
      case DECOUPLED, ASKF -> new StackEstimator(this, nodeSpec, new AugmentedTracker(stack));
      case EM -> new StackEstimator(this, nodeSpec, new EmTracker(stack, window));
      case OTSKF -> new StackEstimator(this, nodeSpec, new TwoStageTracker(stack));
      case DIFFERENCE -> new StackEstimator(this, nodeSpec, new DifferenceTracker(stack));
      case DIFFERENCE_FUSION ->
          nodeSpec.node() == fusion.centre()
              ? new FusionCentre(this, fusion)
              : new FusionMember(this, fusion, nodeSpec.node());
    };
  }

  @Override
  public boolean sharesReadings() {
    return shares;
  }

  @Override
  public boolean takesLateReadings() {
    return shares;
  }

  @Override
  public int rounds() {
    return rounds;
  }

  @Override
  public int staleAfter() {
    return dynamics.staleAfter();
  }

  @Override
  public int payloadBytes() {
    int n = dynamics.states();
    int head = BeliefEstimator.headBytes(dynamics);
    return switch (method) {
      case COMMON_INPUT -> head + MatrixConsensus.bodyBytes(n, inputVariances.length);
      case COMMON_INPUT_TRACE -> head + TraceConsensus.bodyBytes(n, inputVariances.length);
      case DIFFERENCE_FUSION -> head + fusion.bodyBytes(n);
      default -> 0;
    };
  }

  /**
   * In {@code difference-fusion} the centre runs a replica of each member's filter, so the two must
   * share every number of the model.
   */
  @Override
  public String payloadFormat() {
    StringBuilder format = new StringBuilder(shares + " " + inputVariances.length);
    if (method == Method.DIFFERENCE_FUSION) {
      format.append(" ").append(fusion.centre());
      append(format, dynamics.processNoise());
      append(format, dynamics.subject().priorState(), dynamics.subject().priorCovariance());
      for (SensorSpec sensor : wholeStack().sensors) {
        format.append(" ").append(sensor.node()).append(" ").append(sensor.axes());
        append(format, sensor.covariance(), sensor.rows());
        BiasModel bias = sensor.bias();
        if (bias != null) {
          append(format, bias.effect(), bias.transition(), bias.noise());
          append(format, bias.initial(), bias.initialCovariance());
        }
      }
    }
    return format.toString();
  }

  /** As floats, since processors may differ in the last bit of a computed double. */
  private static void append(StringBuilder format, double[]... arrays) {
    for (double[] array : arrays) {
      Arrays.stream(array).forEach(x -> format.append(Float.toHexString((float) x)));
      format.append(';');
    }
  }

  @Override
  public long memoryBytes() {
    boolean history = shares || method == Method.DIFFERENCE_FUSION;
    int matrices = WORKING_MATRICES + (history ? HISTORY_MATRICES : 0);
    return dynamics.bytesOf(40) + (largestStack + 16L) * largestStack * matrices * Double.BYTES;
  }

  @Override
  public List<String> extraColumns() {
    List<String> names = new ArrayList<>(columns.names());
    if (method == Method.COMMON_INPUT_TRACE) {
      names.add("rounds");
    }
    return names;
  }
}
