package starling.fusion.ufir;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import starling.filter.UfirFilter;
import starling.fusion.Block;
import starling.fusion.Estimator;
import starling.fusion.EstimatorContext;
import starling.fusion.EstimatorSetup;
import starling.fusion.EstimatorType;
import starling.fusion.NodeSpec;
import starling.fusion.Payloads;
import starling.fusion.SensorSpec;
import starling.fusion.Subject;
import starling.settings.Section;

/**
 * The settings of the estimators that fit a window to the readings of a node and its neighbours.
 */
public final class UfirSetup implements EstimatorSetup {
  /** The default: weighted where noise is stated, self-tuning, with rounds on estimates. */
  public static final EstimatorType UFIR =
      new EstimatorType(
          "ufir",
          List.of("horizon", "missing", "rounds"),
          context ->
              new UfirSetup(
                  context, Kind.WEIGHTED, context.rounds(context.slowRadio() ? 0 : 1, 0)));

  /**
   * Algorithm 4 of Vázquez Olguín (2019): every reading has the same weight, and only readings are
   * sent.
   */
  public static final EstimatorType MICRO_UFIR = withoutRounds("micro-ufir", Kind.UNWEIGHTED);

  /**
   * Algorithms 5 and 8 of Vázquez Olguín (2019): the unweighted fit, corrected by the fit of the
   * node's own readings.
   */
  public static final EstimatorType DUFIR = withoutRounds("dufir", Kind.CORRECTED);

  /** A baseline: each node fits its own readings, and sends nothing. */
  public static final EstimatorType LOCAL = withoutRounds("local", Kind.LOCAL);

  /**
   * A baseline: the weighted fit of all the network's readings. The simulator gives one node all of
   * them; elsewhere a node must hear them, directly or relayed.
   */
  public static final EstimatorType CENTRALIZED = withoutRounds("centralized", Kind.WEIGHTED);

  /**
   * The default horizon of {@code dufir}, which cannot tune its own. Vázquez Olguín (2019) uses it
   * for weather stations.
   */
  private static final int DUFIR_HORIZON = 30;

  private enum Kind {
    WEIGHTED,
    UNWEIGHTED,
    CORRECTED,
    LOCAL
  }

  /**
   * One block's filter.
   *
   * @param predictFor for how many steps a silent sensor's place is taken by the prediction
   */
  record Part(
      Block block,
      UfirFilter.Builder filter,
      boolean noiseStated,
      boolean weighted,
      boolean selfTuning,
      int predictFor) {}

  final Subject subject;
  final List<Part> parts = new ArrayList<>();
  final int staleAfter;
  private final Kind kind;
  private final int rounds;
  private final boolean selfTuning;

  private UfirSetup(EstimatorContext context, Kind kind, int rounds) {
    this.kind = kind;
    Section settings = context.settings();
    subject = context.subject();
    staleAfter = context.staleAfter();
    this.rounds = rounds;
    int horizon = horizon(settings);
    if (kind == Kind.CORRECTED && horizon == 0) {
      horizon = DUFIR_HORIZON;
      settings.warn(
          "horizon",
          "dufir cannot tune it, and uses " + horizon + "; `starling tune` finds the best");
    }
    selfTuning = horizon == 0 && kind != Kind.UNWEIGHTED;
    // The trust layer gives every reading a variance, stated or not.
    boolean learnt = settings.flag("gate", true);
    boolean predict =
        settings.choice("missing", "skip", List.of("skip", "predict")).equals("predict");
    List<SensorSpec> sensors = context.sensors();
    for (Block block : Block.split(subject.model(), sensors)) {
      UfirFilter.Builder filter;
      try {
        filter = UfirFilter.builder(block.model()).staleAfter(staleAfter);
        int[] bank = filter.bank();
        if (horizon > 0) {
          fix(filter, horizon, settings);
        }
        int longest = horizon > 0 ? horizon : bank[bank.length - 1];
        int predictFor = predict ? Math.max(staleAfter, longest) : 0;
        boolean stated = statesNoise(block, sensors);
        boolean weighted = (stated || learnt) && (kind == Kind.WEIGHTED || kind == Kind.LOCAL);
        if (stated && weighted) {
          filter.noiseKnown();
        }
        parts.add(new Part(block, filter, stated, weighted, horizon == 0, predictFor));
      } catch (IllegalArgumentException e) {
        context.modelSettings().problem("type", String.valueOf(e.getMessage()));
      }
    }
  }

  private static EstimatorType withoutRounds(String name, Kind kind) {
    return new EstimatorType(
        name, List.of("horizon", "missing"), context -> new UfirSetup(context, kind, 0));
  }

  /** The fixed horizon, or 0 for "auto". */
  public static int horizon(Section settings) {
    if (!settings.hasText("horizon")) {
      return settings.integer("horizon", 0, 1, UfirFilter.MAX_HORIZON);
    }
    if (!settings.text("horizon", "").equals("auto")) {
      settings.problem("horizon", "must be \"auto\", or a number of steps without quotes");
    }
    return 0;
  }

  private static void fix(UfirFilter.Builder filter, int horizon, Section settings) {
    try {
      filter.horizons(horizon);
    } catch (IllegalArgumentException e) {
      settings.problem("horizon", String.valueOf(e.getMessage()));
    }
  }

  /** Weights must share a scale, so they are used only if every sensor of the block has one. */
  private static boolean statesNoise(Block block, List<SensorSpec> sensors) {
    List<Boolean> stated =
        sensors.stream()
            .flatMap(s -> Arrays.stream(block.axes()).filter(s::measures).mapToObj(s::statesNoise))
            .toList();
    return !stated.isEmpty() && !stated.contains(false);
  }

  @Override
  public Estimator create(NodeSpec nodeSpec) {
    return kind == Kind.CORRECTED
        ? new DufirEstimator(this, nodeSpec)
        : new UfirEstimator(this, nodeSpec);
  }

  @Override
  public boolean sharesReadings() {
    return kind != Kind.LOCAL;
  }

  @Override
  public boolean takesLateReadings() {
    return true;
  }

  @Override
  public boolean selfTuning() {
    return selfTuning;
  }

  @Override
  public int rounds() {
    return rounds;
  }

  @Override
  public int staleAfter() {
    return staleAfter;
  }

  @Override
  public int payloadBytes() {
    int blocks =
        parts.stream()
            .mapToInt(part -> Short.BYTES + Payloads.pairBytes(part.block.states().length))
            .sum();
    return rounds == 0 ? 0 : Byte.BYTES + blocks;
  }

  @Override
  public String payloadFormat() {
    return parts.stream().map(part -> Arrays.toString(part.block.states())).toList().toString();
  }

  @Override
  public long memoryBytes() {
    long bytes = 0;
    for (Part part : parts) {
      bytes += memoryBytes(part.filter, part.block.states().length);
    }
    return kind == Kind.CORRECTED ? 4 * bytes : bytes;
  }

  /** Roughly the memory, in bytes, of a filter with n states. */
  public static long memoryBytes(UfirFilter.Builder filter, int n) {
    int[] bank = filter.bank();
    long sums = bank[bank.length - 1] + Arrays.stream(bank).asLongStream().map(h -> h + 10).sum();
    return sums * (n * n + n) * Double.BYTES;
  }
}
