package starling.fusion.ufir;

import starling.fusion.Estimate;
import starling.fusion.Estimator;
import starling.fusion.NodeSpec;
import starling.fusion.Readings;

/**
 * The distributed UFIR filter of Vázquez Olguín (2019), run on each block. Only readings are sent.
 */
final class DufirEstimator implements Estimator {
  private final DufirBlock[] blocks;
  private int sources;

  DufirEstimator(UfirSetup setup, NodeSpec nodeSpec) {
    blocks = setup.parts.stream().map(p -> new DufirBlock(p, nodeSpec)).toArray(DufirBlock[]::new);
  }

  @Override
  public void update(long step, Readings readings) {
    sources = readings.sources();
    for (DufirBlock block : blocks) {
      block.update(step, readings);
    }
  }

  @Override
  public void publish(Estimate out) {
    out.sources = sources;
    for (int i = 0; i < blocks.length; i++) {
      blocks[i].publish(i == 0, out);
    }
  }

  @Override
  public void reset() {
    for (DufirBlock block : blocks) {
      block.reset();
    }
  }
}
