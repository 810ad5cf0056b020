package starling.telemetry;

import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import starling.filter.Status;
import starling.fusion.trust.Verdict;
import starling.node.AxisStatus;
import starling.node.NodeListener;
import starling.node.NodePlan;
import starling.node.Roster;
import starling.node.StepResult;

/**
 * A node's latest steps and readings. The node's thread adds them without waiting or allocating;
 * any thread may read them, by their count from 0 since the boot.
 */
public final class StepFeed implements NodeListener {
  private static final int MAX_READINGS = 100_000;
  private static final int STEPS_OF_STRANGERS = 240;
  private static final int LATEST_READINGS_SEARCHED = 2048;
  private static final Status[] STATUSES = Status.values();
  private static final AxisStatus[] AXIS_STATUSES = AxisStatus.values();
  private static final Verdict[] VERDICTS = Verdict.values();

  // A step's row; after these, the cells of each axis, and the extras.
  private static final int STEP = 0;
  private static final int UTC = 1;
  private static final int SURE = 2;
  private static final int STATUS = 3;
  private static final int SOURCES = 4;
  private static final int FIRST_READING = 5;
  private static final int END_READING = 6;
  private static final int UNPROVEN = 7;
  private static final int NUMBERS = 8;

  private static final int AXIS_CELLS = 6;

  // A reading's row. Its source is a node, then a byte each for sensor, axis and verdict.
  private static final int SOURCE = 1;
  private static final int VALUE = 2;

  private final int id;
  private final Roster roster;
  private final List<String> axes;
  private final int[] namedStates;
  private final List<String> extraNames = new ArrayList<>();
  private final RowRing steps;
  private final RowRing readings;
  private final long[] stepRow;
  private final long[] readingRow;

  /** A feed that holds so many steps, with their readings. */
  public StepFeed(NodePlan plan, int keptSteps) {
    id = plan.id();
    roster = plan.roster();
    axes = plan.subject().axes();
    List<String> columns = plan.subject().stateColumns();
    namedStates =
        IntStream.range(0, columns.size()).filter(i -> !columns.get(i).isEmpty()).toArray();
    IntStream.of(namedStates).mapToObj(columns::get).forEach(extraNames::add);
    extraNames.addAll(plan.estimator().extraColumns());
    steps = new RowRing(keptSteps, NUMBERS + AXIS_CELLS * axes.size() + extraNames.size());
    // Sensors that the file does not list get room for the page's charts, but not for a backlog.
    long listed =
        plan.knownSensors().stream().mapToInt(each -> Integer.bitCount(each.axes())).sum();
    long all = (long) Math.max(1, plan.nodeSpec().maxSources()) * axes.size();
    long values = Math.max(keptSteps * listed, Math.min(keptSteps, STEPS_OF_STRANGERS) * all);
    readings = new RowRing((int) Math.min(values, MAX_READINGS), VALUE + 1);
    stepRow = steps.newRow();
    readingRow = readings.newRow();
  }

  @Override
  public void onReading(long step, int sensor, int axis, double value, Verdict verdict) {
    onHeard(step, id, sensor, axis, value, verdict);
  }

  @Override
  public void onHeard(long step, int node, int sensor, int axis, double value, Verdict verdict) {
    if (verdict != Verdict.RELEASED && verdict != Verdict.DROPPED) {
      readingRow[STEP] = step;
      readingRow[SOURCE] =
          (long) node << 24 | (long) sensor << 16 | (long) axis << 8 | verdict.ordinal();
      readingRow[VALUE] = doubleToRawLongBits(value);
      readings.add(readingRow);
    }
  }

  @Override
  public void onStep(StepResult result) {
    stepRow[STEP] = result.step;
    stepRow[UTC] = result.utcNanos;
    stepRow[SURE] = result.utcSure ? 1 : 0;
    stepRow[UNPROVEN] = result.unproven ? 1 : 0;
    stepRow[STATUS] = result.estimate.status.ordinal();
    stepRow[SOURCES] = result.estimate.sources;
    stepRow[FIRST_READING] = stepRow[END_READING];
    stepRow[END_READING] = readings.count();
    int at = NUMBERS;
    for (int axis = 0; axis < result.values.length; axis++) {
      stepRow[at++] = doubleToRawLongBits(result.values[axis]);
      stepRow[at++] = doubleToRawLongBits(result.rates[axis]);
      stepRow[at++] = doubleToRawLongBits(result.deviations[axis]);
      stepRow[at++] = result.axisStatuses[axis].ordinal();
      stepRow[at++] = result.sources[axis];
      stepRow[at++] = doubleToRawLongBits(result.expected[axis]);
    }
    for (int state : namedStates) {
      stepRow[at++] = doubleToRawLongBits(result.estimate.state[state]);
    }
    for (double extra : result.estimate.extras) {
      stepRow[at++] = doubleToRawLongBits(extra);
    }
    steps.add(stepRow);
  }

  /** How many steps there have been. */
  public long count() {
    return steps.count();
  }

  /** A step; null if it has not come yet, or has been overwritten. */
  public @Nullable Step step(long count) {
    long[] row = steps.newRow();
    if (!steps.read(count, row)) {
      return null;
    }
    int at = NUMBERS;
    Map<String, Step.Value> values = new LinkedHashMap<>();
    for (String axis : axes) {
      values.put(
          axis,
          new Step.Value(
              longBitsToDouble(row[at]),
              longBitsToDouble(row[at + 1]),
              longBitsToDouble(row[at + 2]),
              AXIS_STATUSES[(int) row[at + 3]].word(),
              (int) row[at + 4],
              longBitsToDouble(row[at + 5])));
      at += AXIS_CELLS;
    }
    Map<String, Double> extras = new LinkedHashMap<>();
    for (String name : extraNames) {
      extras.put(name, longBitsToDouble(row[at++]));
    }
    List<Step.Reading> judged = new ArrayList<>();
    long[] reading = readings.newRow();
    for (long i = row[FIRST_READING]; i < row[END_READING]; i++) {
      if (readings.read(i, reading)) {
        judged.add(reading(reading));
      }
    }
    return new Step(
        Instant.EPOCH.plusNanos(row[UTC]),
        row[SURE] != 0,
        row[STEP],
        EstimateCsv.word(STATUSES[(int) row[STATUS]]),
        (int) row[SOURCES],
        values,
        extras,
        judged,
        row[UNPROVEN] != 0);
  }

  /** The last reading of each sensor and axis that has been heard lately, in order of node. */
  public List<Step.Reading> latestReadings() {
    Map<Long, Step.Reading> latest = new TreeMap<>();
    long[] row = readings.newRow();
    long end = readings.count();
    for (long i = end - 1; i >= end - LATEST_READINGS_SEARCHED && readings.read(i, row); i--) {
      latest.computeIfAbsent(row[SOURCE] >> 8, source -> reading(row));
    }
    return List.copyOf(latest.values());
  }

  private Step.Reading reading(long[] row) {
    long source = row[SOURCE];
    return new Step.Reading(
        row[STEP],
        (int) (source >> 24),
        (int) (source >> 16 & 0xFF) + 1,
        roster.quantity(
            (int) (source >> 24),
            (int) (source >> 16 & 0xFF),
            axes.get((int) (source >> 8 & 0xFF))),
        longBitsToDouble(row[VALUE]),
        VERDICTS[(int) (source & 0xFF)].name().toLowerCase(Locale.ROOT));
  }
}
