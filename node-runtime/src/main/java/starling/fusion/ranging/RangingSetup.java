package starling.fusion.ranging;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import starling.filter.UfirFilter;
import starling.fusion.Estimator;
import starling.fusion.EstimatorContext;
import starling.fusion.EstimatorSetup;
import starling.fusion.NodeSpec;
import starling.fusion.SensorSpec;
import starling.fusion.Subject;
import starling.fusion.kalman.Dynamics;
import starling.fusion.ufir.UfirSetup;
import starling.sensor.Viewpoint;
import starling.settings.Section;

/**
 * The setup that replaces the named estimator's own in a network with {@code range} or {@code
 * bearing} sensors. Only raw readings are sent, and every node runs the same filter on those that
 * it hears.
 */
public final class RangingSetup implements EstimatorSetup {
  private static final List<String> UFIR_TYPES = List.of("ufir", "centralized");
  private static final List<String> KALMAN_TYPES = List.of("kalman", "micro-kf");

  /** Keys of the replaced estimators that have no effect here. */
  private static final List<String> IDLE_KEYS =
      List.of("rounds", "missing", "fading", "weakening", "forgetting", "max_fading");

  /** A sensor is remembered for this many steps, or for as long as an estimate coasts. */
  private static final int LEAST_MEMORY_STEPS = 30;

  private static final int BYTES_PER_SENSOR = 1200;
  private static final int KALMAN_MATRICES = 90;

  final Subject subject;
  final Observers observers;
  final int staleAfter;
  final int memorySteps;
  final boolean gates;
  final boolean learnsWeights;
  private final boolean selfTuning;
  private final boolean anyRange;
  private final int sensorCount;
  private final Function<NodeSpec, LinearFilter> filters;
  private final long filterBytes;

  /** Whether the network has any sensor that gives only a range or a bearing. */
  public static boolean isNeeded(EstimatorContext context) {
    return context.sensors().stream().anyMatch(SensorSpec::isPartial);
  }

  /** Reads the settings of the named estimator, and records any mistakes in them. */
  public RangingSetup(EstimatorContext context, String name) {
    Section settings = context.settings();
    List<SensorSpec> sensors = context.sensors();
    subject = context.subject();
    staleAfter = context.staleAfter();
    memorySteps = Math.max(LEAST_MEMORY_STEPS, staleAfter);
    gates = settings.flag("gate", true);
    sensorCount = sensors.size();
    int axes = sensors.stream().filter(SensorSpec::isPartial).findFirst().orElseThrow().axes();
    observers = new Observers(sensors, axes == 2 ? 1 : 0);
    anyRange =
        sensors.stream()
            .map(SensorSpec::viewpoint)
            .anyMatch(from -> from != null && from.kind() == Viewpoint.Kind.RANGE);
    learnsWeights = !sensors.stream().allMatch(RangingSetup::statesNoise);
    RangingCheck check = new RangingCheck(context);
    if (check.checkModel(observers.xAxis) && !settings.anyProblems()) {
      check.checkLayout();
    }
    selfTuning =
        UFIR_TYPES.contains(name) && (!settings.has("horizon") || settings.hasText("horizon"));
    int n = subject.model().states();
    if (KALMAN_TYPES.contains(name)) {
      check.requireNoise(name);
      Dynamics dynamics = Dynamics.of(context, name);
      filters = nodeSpec -> new LinearFilter.Kalman(dynamics, nodeSpec.maxAge());
      filterBytes = dynamics.bytesOf(KALMAN_MATRICES);
    } else {
      if (!UFIR_TYPES.contains(name)) {
        settings.problem(
            "type",
            name
                + " cannot use range or bearing sensors; use ufir, or kalman for an extended Kalman filter");
        settings.excuse();
      }
      UfirFilter.Builder bank = bank(context);
      filters = nodeSpec -> new LinearFilter.Ufir(Objects.requireNonNull(bank).build());
      filterBytes = bank == null ? 0 : UfirSetup.memoryBytes(bank, n);
    }
    for (String key : IDLE_KEYS) {
      if (settings.has(key)) {
        settings.warn(key, "has no effect with range or bearing sensors");
      }
    }
  }

  private static boolean statesNoise(SensorSpec sensor) {
    Viewpoint from = sensor.viewpoint();
    return from != null
        ? from.noiseStated()
        : sensor.statesNoise(Integer.numberOfTrailingZeros(sensor.axes()));
  }

  /** A UFIR bank that fits only the model's full order, or null if the settings are wrong. */
  private UfirFilter.@Nullable Builder bank(EstimatorContext context) {
    int horizon = UfirSetup.horizon(context.settings());
    try {
      UfirFilter.Builder builder = UfirFilter.builder(subject.model()).staleAfter(memorySteps);
      return builder.horizons(horizon > 0 ? new int[] {horizon} : builder.bank());
    } catch (IllegalArgumentException e) {
      context.settings().problem("horizon", String.valueOf(e.getMessage()));
      return null;
    }
  }

  @Override
  public Estimator create(NodeSpec nodeSpec) {
    return new RangingEstimator(this, filters.apply(nodeSpec), nodeSpec);
  }

  @Override
  public boolean judgesReadings() {
    return true;
  }

  @Override
  public boolean selfTuning() {
    return selfTuning;
  }

  @Override
  public int staleAfter() {
    return staleAfter;
  }

  @Override
  public boolean sharesReadings() {
    return true;
  }

  @Override
  public boolean takesLateReadings() {
    return true;
  }

  @Override
  public int rounds() {
    return 0;
  }

  @Override
  public int payloadBytes() {
    return 0;
  }

  /** A node whose file has no such sensors would take a range for an x, and must be refused. */
  @Override
  public String payloadFormat() {
    return " ranging " + observers.xAxis;
  }

  @Override
  public long memoryBytes() {
    return filterBytes + (long) BYTES_PER_SENSOR * sensorCount;
  }

  @Override
  public List<String> extraColumns() {
    return anyRange ? List.of("xy_correlation", "range_offset") : List.of("xy_correlation");
  }
}
