package starling.fusion.registry;

import java.util.ArrayList;
import java.util.List;
import starling.fusion.EstimatorType;
import starling.fusion.bias.BiasSetup;
import starling.fusion.cluster.ClusterSetup;
import starling.fusion.kalman.ConsensusKalman;
import starling.fusion.kalman.Hybrid;
import starling.fusion.kalman.InformationConsensus;
import starling.fusion.kalman.MicroKalman;
import starling.fusion.kalman.StrongTrackingSetup;
import starling.fusion.ufir.UfirSetup;

/** Every estimator. A new one is a line here. */
public final class Estimators {
  private Estimators() {}

  /** The estimators, the default first. */
  public static List<EstimatorType> all() {
    List<EstimatorType> all = new ArrayList<>();
    all.addAll(List.of(UfirSetup.UFIR, UfirSetup.MICRO_UFIR, UfirSetup.DUFIR));
    all.addAll(List.of(UfirSetup.LOCAL, UfirSetup.CENTRALIZED));
    all.addAll(List.of(MicroKalman.MICRO_KF, ConsensusKalman.DKF, ConsensusKalman.DHINF));
    all.addAll(List.of(Hybrid.KALMAN, InformationConsensus.HCMCI, StrongTrackingSetup.STF));
    all.addAll(List.of(StrongTrackingSetup.HIGHPASS_DKF, StrongTrackingSetup.DCSTF));
    all.addAll(ClusterSetup.types());
    all.addAll(BiasSetup.types());
    return List.copyOf(all);
  }
}
