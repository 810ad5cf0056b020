package starling.fusion.ufir;

import java.util.Arrays;
import starling.filter.Status;
import starling.filter.UfirFilter;
import starling.fusion.NodeSpec;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.ScalarReadings;

/**
 * Feeds a node's readings to the UFIR filter of one block, a group of states that is not coupled to
 * the rest.
 */
final class BlockFit {
  /** The value of {@code onlyNode} for a fit that takes every node's readings. */
  static final int EVERY_NODE = -1;

  private static final int NEVER_HEARD = Integer.MAX_VALUE;

  final UfirFilter filter;

  /** The latest value read on each of the block's axes; NaN if there has been none. */
  final double[] lastValues;

  private final UfirSetup.Part part;
  private final ScalarReadings scalars;
  private final int[] axes;
  private final int onlyNode;

  // Used when missing readings are predicted. For each sensor and axis: the steps since its last
  // reading, and that reading's variance.
  private final int[] silentSteps;
  private final double[] variances;

  private boolean empty;

  BlockFit(UfirSetup.Part part, NodeSpec nodeSpec, int onlyNode) {
    this.part = part;
    this.onlyNode = onlyNode;
    filter = part.filter().build();
    scalars = new ScalarReadings(part.block());
    axes = part.block().axes();
    silentSteps = new int[part.predictFor() > 0 ? nodeSpec.maxSources() * axes.length : 0];
    variances = new double[silentSteps.length];
    lastValues = new double[axes.length];
    reset();
  }

  Status update(long step, Readings readings) {
    // If an empty filter gets readings of several steps at once, it replays them one step at a
    // time. It has then tested a prediction, and so knows its variance, by the time that it has an
    // estimate.
    int next = 0;
    for (int age = empty && readings.size() > 0 ? readings.get(0).age : 0; age >= 0; age--) {
      filter.numberNextStep(step - age);
      filter.advance();
      for (; next < readings.size() && readings.get(next).age >= age; next++) {
        add(readings.get(next), step, age);
      }
      if (age == 0) {
        predictMissing();
      }
      filter.update();
    }
    return filter.status();
  }

  /** Adds a reading while the filter is {@code behind} steps behind the present one. */
  private void add(Reading reading, long step, int behind) {
    if (takes(reading)) {
      int count = scalars.load(reading, step, part.weighted());
      for (int j = 0; j < count; j++) {
        filter.add(reading.age - behind, scalars.row(j), scalars.value(j), scalars.weight(j));
      }
      empty &= count == 0;
      noteHeard(reading);
    }
  }

  boolean takes(Reading reading) {
    return onlyNode == EVERY_NODE || reading.origin == onlyNode;
  }

  private void noteHeard(Reading reading) {
    for (int axis = 0; axis < axes.length; axis++) {
      if (!reading.has(axes[axis])) {
        continue;
      }
      lastValues[axis] = reading.values[axes[axis]];
      if (reading.age == 0 && silentSteps.length > 0) {
        silentSteps[reading.source * axes.length + axis] = -1;
        variances[reading.source * axes.length + axis] = reading.variance(axes[axis]);
      }
    }
  }

  private void predictMissing() {
    for (int i = 0; i < silentSteps.length; i++) {
      if (silentSteps[i] < part.predictFor() && ++silentSteps[i] > 0) {
        boolean weighted = part.weighted() && variances[i] > 0;
        filter.addPrediction(i % axes.length, weighted ? 1 / variances[i] : 1);
      }
    }
  }

  /** As {@link starling.fusion.Estimator#restart}, if the axis is one of this block's. */
  void restart(int axis, boolean spoiled) {
    if (Arrays.binarySearch(axes, axis) < 0) {
      return;
    }
    if (spoiled) {
      reset();
    } else {
      filter.restart();
    }
  }

  void reset() {
    filter.reset();
    empty = part.selfTuning();
    Arrays.fill(lastValues, Double.NaN);
    Arrays.fill(silentSteps, NEVER_HEARD);
  }
}
