package starling.fusion.bias;

import starling.filter.kernel.Matrices;
import starling.fusion.BiasModel;

/** One sensor's bias, driven open loop by the agreed input (Zhou et al., equations 33 and 34). */
final class RefinedBias {
  final double[] mean;
  final double[] covariance;

  private final BiasModel model;
  private final int p;
  private final int q;
  private final double[] work;
  private final double[] product;

  RefinedBias(BiasModel model) {
    this.model = model;
    p = model.size();
    q = model.inputs();
    mean = new double[p];
    covariance = new double[p * p];
    work = new double[p * Math.max(p, q)];
    product = new double[p * p];
    reset();
  }

  void reset() {
    System.arraycopy(model.initial(), 0, mean, 0, p);
    System.arraycopy(model.initialCovariance(), 0, covariance, 0, p * p);
  }

  void advance(WeightedEstimate input) {
    Matrices.transform(model.transition(), mean, work, p);
    Matrices.multiply(model.inputGain(), input.mean, work, p, q, 1);
    Matrices.addScaled(mean, 1, work, p);
    Matrices.sandwich(model.transition(), covariance, work, p);
    Matrices.multiply(model.inputGain(), input.covariance, work, p, q, q);
    Matrices.multiplyByTranspose(work, model.inputGain(), product, p, q, p);
    Matrices.addScaled(covariance, 1, product, p * p);
    Matrices.addScaled(covariance, 1, model.noise(), p * p);
  }
}
