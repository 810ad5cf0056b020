package starling.fusion.kalman;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import starling.fusion.Claim;
import starling.fusion.EstimatorContext;
import starling.fusion.EstimatorSetup;
import starling.fusion.EstimatorType;
import starling.fusion.Readings;

/**
 * Average consensus on the prior's information plus a multiple of the readings' (Battistelli et al.
 * 2015; Kamal et al. 2013).
 */
public final class InformationConsensus extends BeliefEstimator {
  /** Hybrid consensus on measurements and on information. */
  public static final EstimatorType HCMCI =
      new EstimatorType("hcmci", List.of("rounds", "weighting"), InformationConsensus::configure);

  private static final double ICF_STEP = 0.65;

  /** With fewer rounds, weighting by the number of nodes leaves P far too small. */
  private static final int FEW_ROUNDS = 10;

  /** By how much the readings' information is multiplied. */
  private enum Weighting {
    /** By the number of nodes, which tends to the centralized filter. */
    NODES,
    /** By 1: consensus on information, always consistent but cautious. */
    INFORMATION,
    /** By the inverse of the share of nodes that measured, itself found by consensus. */
    MEASURED,
    /** By the number of nodes, with one weight on every link. */
    ICF
  }

  private final int rounds;
  private final double omega;
  private final boolean apart;
  private final int[] all;
  private final Averaging averaging;
  private final Information pair;
  private final Information readingSums;
  private final int sumsAt;

  private InformationConsensus(
      Dynamics dynamics, int rounds, Weighting weighting, Graph graph, int id) {
    super(dynamics);
    this.rounds = rounds;
    omega = weighting == Weighting.INFORMATION ? 1 : graph.size();
    apart = weighting == Weighting.MEASURED;
    all = IntStream.range(0, n).toArray();
    double weight =
        weighting == Weighting.ICF
            ? ICF_STEP / Math.max(1, graph.maxDegree())
            : Averaging.METROPOLIS;
    averaging = new Averaging(size(dynamics, weighting), weight, graph.degree(id));
    pair = new Information(n);
    readingSums = new Information(n);
    sumsAt = Information.packedSize(n);
  }

  /** The prior pair; if kept apart, then the readings' pair and whether the node measured. */
  private static int size(Dynamics dynamics, Weighting weighting) {
    return Information.packedSize(dynamics.states())
        + (weighting == Weighting.MEASURED
            ? Information.packedSize(dynamics.seen().length) + 1
            : 0);
  }

  private static EstimatorSetup configure(EstimatorContext context) {
    Dynamics dynamics = Dynamics.of(context, "hcmci");
    int rounds = context.rounds(context.slowRadio() ? 1 : FEW_ROUNDS, 1);
    Weighting weighting = context.settings().choice("weighting", Weighting.values());
    Graph graph = new Graph(context.nodes());
    boolean byNodes = weighting == Weighting.NODES || weighting == Weighting.ICF;
    if (byNodes && rounds < FEW_ROUNDS && !graph.isComplete()) {
      context
          .settings()
          .warn(
              "rounds",
              "with so few, hcmci reports far too small an error; use weighting = \"measured\","
                  + " or the estimator kalman");
    }
    return KalmanSetup.inRounds(
        dynamics,
        rounds,
        Averaging.bytes(size(dynamics, weighting)),
        weighting.name(),
        weighting == Weighting.MEASURED,
        place -> new InformationConsensus(dynamics, rounds, weighting, graph, place.node()));
  }

  @Override
  protected void take(Readings readings) {
    belief.toInformation(pair);
    sum(readings, readingSums);
    if (apart) {
      averaging.values[averaging.values.length - 1] = readings.size() > 0 ? 1 : 0;
    } else {
      pair.add(omega, readingSums);
    }
    pack(averaging.values);
  }

  private void pack(double[] values) {
    pair.pack(all, values);
    if (apart) {
      readingSums.pack(dynamics.seen(), packed);
      System.arraycopy(packed, 0, values, sumsAt, values.length - 1 - sumsAt);
    }
  }

  private void unpack(double[] values) {
    pair.unpack(all, values);
    if (apart) {
      System.arraycopy(values, sumsAt, packed, 0, values.length - 1 - sumsAt);
      readingSums.unpack(dynamics.seen(), packed);
    }
  }

  @Override
  public void write(int round, ByteBuffer out) {
    writeHead(freshness, out);
    averaging.write(out);
  }

  @Override
  public void inspect(int round, int sender, ByteBuffer in, Claim out) {
    if (readHead(in) && averaging.read(in)) {
      claim(round, averaging.heard, heardFreshness, out);
    }
  }

  @Override
  public void inspectOwn(int round, Claim out) {
    claim(round, averaging.values, freshness, out);
  }

  private void claim(int round, double[] values, Freshness its, Claim out) {
    unpack(values);
    claims.ofEstimate(step, pair, its, out);
    if (apart && round == 1) {
      claims.ofReadings(step, readingSums, out);
    }
  }

  @Override
  public void ruleOnOwn(int round, Claim own) {
    if (own.rejected != 0) {
      averaging.rejectOwn();
    }
    if (own.rejectedReadings != 0) {
      unpack(averaging.values);
      if (!claims.correctReadings(step, own, readingSums)) {
        freshness.withdrawReadings();
        averaging.values[averaging.values.length - 1] = 0;
      }
      pack(averaging.values);
    }
  }

  @Override
  public boolean read(int round, int sender, ByteBuffer in) {
    if (!readHead(in) || !averaging.read(in)) {
      return false;
    }
    if (ruling.rejected != 0 || ruling.rejectedReadings != 0) {
      return true;
    }
    if (turns.any() || ruling.informationShare() < 1) {
      unpack(averaging.heard);
      turns.shift(pair);
      turns.shift(readingSums);
      pair.scale(ruling.informationShare());
      pack(averaging.heard);
    }
    averaging.acceptHeard();
    freshness.merge(heardFreshness, round == 1);
    return true;
  }

  @Override
  public void endRound(int round) {
    averaging.endRound();
    if (round == rounds) {
      unpack(averaging.values);
      double measured = averaging.values[averaging.values.length - 1];
      if (apart && measured > 0) {
        pair.add(1 / measured, readingSums);
      }
      belief.fromInformation(pair);
    }
  }
}
