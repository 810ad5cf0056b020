package starling.fusion.registry;

import java.util.List;
import starling.fusion.EstimatorType;
import starling.fusion.ufir.UfirSetup;

/** Every estimator. A new one is a line here. */
public final class Estimators {
  private Estimators() {}

  /** The estimators, the default first. */
  public static List<EstimatorType> all() {
    return List.of(UfirSetup.UFIR, UfirSetup.MICRO_UFIR);
  }
}
