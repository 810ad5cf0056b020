package starling.fusion.ranging;

import starling.filter.UfirFilter;
import starling.filter.kernel.Matrices;
import starling.fusion.kalman.Belief;
import starling.fusion.kalman.BeliefReprocessor;
import starling.fusion.kalman.Dynamics;
import starling.fusion.kalman.Information;

/** The filter that takes linearised observations, on time or late. */
interface LinearFilter {
  void advance();

  /** Adds the reading {@code value = row x}. */
  void add(int age, double[] row, double value, double weight);

  /**
   * Ends the step, and writes the state and its covariance; false, writing nothing, if it has none.
   */
  boolean update(double[] state, double[] covariance);

  void reset();

  /** A bank of UFIR fits. */
  record Ufir(UfirFilter filter) implements LinearFilter {
    @Override
    public void advance() {
      filter.advance();
    }

    @Override
    public void add(int age, double[] row, double value, double weight) {
      filter.add(age, row, value, weight);
    }

    @Override
    public boolean update(double[] state, double[] covariance) {
      if (!filter.update().hasNumber()) {
        return false;
      }
      filter.copyTo(state, covariance);
      return true;
    }

    @Override
    public void reset() {
      filter.reset();
    }
  }

  /** A Kalman filter, which these rows make an extended one. */
  final class Kalman implements LinearFilter {
    private final Belief belief;
    private final BeliefReprocessor filter;

    Kalman(Dynamics dynamics, int maxAge) {
      belief = new Belief(dynamics);
      filter = new BeliefReprocessor(belief, maxAge);
    }

    @Override
    public void advance() {
      filter.advance();
    }

    @Override
    public void add(int age, double[] row, double value, double weight) {
      Information sum = filter.change(age);
      if (sum != null) {
        Matrices.addOuter(sum.matrix, weight, row, row.length);
        Matrices.addScaled(sum.vector, weight * value, row, row.length);
      }
    }

    @Override
    public boolean update(double[] state, double[] covariance) {
      filter.settle();
      if (belief.known()) {
        System.arraycopy(belief.state, 0, state, 0, state.length);
        System.arraycopy(belief.covariance, 0, covariance, 0, covariance.length);
      }
      return belief.known();
    }

    @Override
    public void reset() {
      belief.forget();
      filter.reset();
    }
  }
}
