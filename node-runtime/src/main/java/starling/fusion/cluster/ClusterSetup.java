package starling.fusion.cluster;

import java.util.List;
import java.util.Locale;
import starling.fusion.Block;
import starling.fusion.Estimator;
import starling.fusion.EstimatorContext;
import starling.fusion.EstimatorSetup;
import starling.fusion.EstimatorType;
import starling.fusion.NodeSpec;
import starling.fusion.Payloads;
import starling.fusion.Reading;
import starling.fusion.ScalarReadings;
import starling.fusion.SensorSpec;
import starling.fusion.kalman.BeliefEstimator;
import starling.fusion.kalman.Dynamics;
import starling.fusion.kalman.Information;

/** The settings of the clustered estimators (Zhang and Shi). */
public final class ClusterSetup implements EstimatorSetup {
  /** What heads exchange, and how they fuse it. */
  enum Method {
    /** Fused measurements. */
    SMF,
    /** Tracks, one after the other, with their cross-covariances. */
    SSF,
    /** Tracks, all at once, with their cross-covariances. */
    BSF,
    /** Tracks, by covariance intersection. */
    CI;

    boolean needsCrossCovariances() {
      return this == SSF || this == BSF;
    }
  }

  /** The most states of all heads together, whose joint covariance each head keeps. */
  public static final int MAX_JOINT_STATES = 256;

  /**
   * How many recent steps a head's payload covers, so that late readings and lost frames are made
   * good.
   */
  static final int HISTORY_STEPS = 4;

  final Method method;
  final Dynamics dynamics;
  final Clusters clusters;

  /** Each cluster's information matrix in a step in which all its sensors report. */
  final double[][] nominal;

  private ClusterSetup(EstimatorContext context, Method method, String name) {
    this.method = method;
    dynamics = Dynamics.of(context, name);
    clusters = new Clusters(context.nodes());
    clusters.checkLinks();
    nominal = new double[clusters.count()][];
    for (int cluster = 0; cluster < nominal.length; cluster++) {
      nominal[cluster] = nominal(clusters.members(cluster));
    }
    if (method.needsCrossCovariances()) {
      checkTracks(context);
    }
  }

  /** {@code smf}, {@code ssf}, {@code bsf} and {@code ci}. */
  public static List<EstimatorType> types() {
    return List.of(Method.values()).stream()
        .map(
            method -> {
              String name = method.name().toLowerCase(Locale.ROOT);
              return new EstimatorType(name, List.of(), c -> new ClusterSetup(c, method, name));
            })
        .toList();
  }

  private void checkTracks(EstimatorContext context) {
    int most = MAX_JOINT_STATES / dynamics.states();
    if (clusters.count() > most) {
      context
          .settings()
          .problem(
              "type",
              "there are %d heads, and the limit for this model is %d; give nodes a head, or use smf"
                  .formatted(clusters.count(), most));
    }
    if (dynamics.subject().manoeuvres() != null) {
      context
          .settings()
          .warn("type", "falls back on ci while the target accelerates under this model; use smf");
    }
  }

  private double[] nominal(List<EstimatorContext.Member> members) {
    ScalarReadings scalars = new ScalarReadings(Block.whole(dynamics.subject().model()));
    Reading reading = new Reading(dynamics.subject().axes().size());
    Information sum = new Information(dynamics.states());
    for (EstimatorContext.Member member : members) {
      for (SensorSpec sensor : member.sensors()) {
        reading.axes = sensor.axes();
        reading.describe(sensor);
        scalars.load(reading, 0, true);
        scalars.addTo(sum.matrix, sum.vector);
      }
    }
    return sum.matrix;
  }

  @Override
  public Estimator create(NodeSpec nodeSpec) {
    return new ClusterEstimator(this, nodeSpec);
  }

  @Override
  public boolean sharesReadings() {
    return clusters.anyHasMembers();
  }

  @Override
  public boolean takesLateReadings() {
    return true;
  }

  @Override
  public boolean sendsInformation() {
    return method == Method.SMF;
  }

  @Override
  public boolean uses(int node, int origin) {
    return clusters.of(node) == clusters.of(origin);
  }

  /** One between heads, and one from heads to their members. */
  @Override
  public int rounds() {
    return clusters.anyHasMembers() ? 2 : 1;
  }

  @Override
  public int staleAfter() {
    return dynamics.staleAfter();
  }

  @Override
  public int payloadBytes() {
    int track = Payloads.pairBytes(dynamics.states());
    int body =
        method == Method.SMF
            ? MeasurementExchange.bytes(dynamics)
            : TrackExchange.bytes(dynamics, method);
    return BeliefEstimator.headBytes(dynamics) + Math.max(track, Byte.BYTES + body);
  }

  @Override
  public String payloadFormat() {
    return dynamics.format() + clusters.describe();
  }

  @Override
  public long memoryBytes() {
    long heads = clusters.count();
    return dynamics.bytesOf(
        110 + heads + (method.needsCrossCovariances() ? 4 * heads * (heads + 3) : 0));
  }
}
