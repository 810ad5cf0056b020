package starling.fusion.ufir;

import java.nio.ByteBuffer;
import starling.fusion.Claim;
import starling.fusion.Estimate;
import starling.fusion.Estimator;
import starling.fusion.NodeSpec;
import starling.fusion.Readings;

/**
 * Fits each block of the model to the readings at hand, then averages with the neighbours' fits. A
 * round's payload is the sender's number of sources (1 byte), then each block's {@link
 * SharedEstimate}.
 */
final class UfirEstimator implements Estimator {
  private static final int MOST_SOURCES_SENT = 255;

  private final BlockFit[] fits;
  private final SharedEstimate[] shared;
  private final Claim unchecked;
  private int sources;
  private int borrowedSources;

  UfirEstimator(UfirSetup setup, NodeSpec nodeSpec) {
    unchecked = new Claim(setup.subject.axes().size());
    fits =
        setup.parts.stream()
            .map(part -> new BlockFit(part, nodeSpec, BlockFit.EVERY_NODE))
            .toArray(BlockFit[]::new);
    shared =
        setup.parts.stream()
            .map(part -> new SharedEstimate(part.block(), setup.subject, setup.staleAfter))
            .toArray(SharedEstimate[]::new);
  }

  @Override
  public void update(long step, Readings readings) {
    sources = readings.sources();
    borrowedSources = 0;
    for (int i = 0; i < fits.length; i++) {
      fits[i].update(step, readings);
      shared[i].start(step, fits[i]);
    }
  }

  @Override
  public void write(int round, ByteBuffer out) {
    out.put((byte) Math.min(sources(), MOST_SOURCES_SENT));
    for (SharedEstimate block : shared) {
      block.write(out);
    }
  }

  @Override
  public boolean widen(double[] variances) {
    for (SharedEstimate block : shared) {
      block.widen(variances);
    }
    return true;
  }

  @Override
  public void restart(int axis, boolean spoiled) {
    for (BlockFit fit : fits) {
      fit.restart(axis, spoiled);
    }
  }

  /** Reads a payload into the blocks, and returns its number of sources; -1 if it is unusable. */
  private int parse(ByteBuffer in) {
    int theirSources = in.hasRemaining() ? in.get() & 0xFF : -1;
    for (int i = 0; i < shared.length && theirSources >= 0; i++) {
      theirSources = shared[i].read(in) ? theirSources : -1;
    }
    return theirSources;
  }

  @Override
  public void inspect(int round, int sender, ByteBuffer in, Claim out) {
    out.sources = parse(in);
    for (int i = 0; i < shared.length && out.sources >= 0; i++) {
      shared[i].claimHeard(out);
    }
  }

  @Override
  public void inspectOwn(int round, Claim out) {
    out.sources = sources;
    for (SharedEstimate block : shared) {
      block.claimOwn(out);
    }
  }

  @Override
  public void ruleOnOwn(int round, Claim ruling) {
    for (SharedEstimate block : shared) {
      block.ruleOnOwn(ruling);
    }
  }

  @Override
  public boolean read(int round, int sender, ByteBuffer in) {
    return read(round, sender, in, unchecked);
  }

  @Override
  public boolean read(int round, int sender, ByteBuffer in, Claim ruling) {
    int theirSources = parse(in);
    for (int i = 0; i < shared.length && theirSources >= 0; i++) {
      if (shared[i].acceptHeard(ruling)) {
        borrowedSources = Math.max(borrowedSources, theirSources);
      }
    }
    return theirSources >= 0;
  }

  @Override
  public void endRound(int round) {
    for (SharedEstimate block : shared) {
      block.endRound();
    }
  }

  /**
   * The number of sources to report. A node with no readings reports that of the estimate that it
   * took over.
   */
  private int sources() {
    return sources > 0 ? sources : borrowedSources;
  }

  @Override
  public void publish(Estimate out) {
    out.sources = sources();
    for (int i = 0; i < shared.length; i++) {
      out.merge(i == 0, shared[i].publish(out), shared[i].age());
    }
  }

  @Override
  public void publishOwn(Estimate out) {
    for (int i = 0; i < shared.length; i++) {
      shared[i].publishOwn(fits[i], out);
    }
  }

  @Override
  public void reset() {
    for (int i = 0; i < fits.length; i++) {
      fits[i].reset();
      shared[i].reset();
    }
  }
}
