package starling.fusion.ufir;

import java.nio.ByteBuffer;
import starling.fusion.Estimate;
import starling.fusion.Estimator;
import starling.fusion.Place;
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
  private int sources;
  private int borrowedSources;

  UfirEstimator(UfirSetup setup, Place place) {
    fits =
        setup.parts.stream()
            .map(part -> new BlockFit(part, place, BlockFit.EVERY_NODE))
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
  public boolean read(int round, int sender, ByteBuffer in) {
    if (!in.hasRemaining()) {
      return false;
    }
    int theirSources = in.get() & 0xFF;
    for (SharedEstimate block : shared) {
      if (!block.read(in)) {
        return false;
      }
    }
    for (SharedEstimate block : shared) {
      if (block.acceptHeard()) {
        borrowedSources = Math.max(borrowedSources, theirSources);
      }
    }
    return true;
  }

  @Override
  public void endRound(int round) {
    for (SharedEstimate block : shared) {
      block.endRound();
    }
  }

  /** A node with no readings at hand reports those behind the estimate that it took over. */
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
  public void reset() {
    for (int i = 0; i < fits.length; i++) {
      fits[i].reset();
      shared[i].reset();
    }
  }
}
