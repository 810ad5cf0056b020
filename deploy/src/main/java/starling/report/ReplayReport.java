package starling.report;

import java.util.ArrayList;
import java.util.List;
import starling.filter.Status;
import starling.fusion.trust.Verdict;
import starling.input.Durations;
import starling.node.StepResult;
import starling.replay.Replay;
import starling.replay.ReplayListener;
import starling.replay.log.ReadingLog;

/** Gathers a replay as it runs, in memory and a page whose sizes do not depend on its length. */
public final class ReplayReport implements ReplayListener {
  private final Replay replay;
  private final List<AxisSection> axes = new ArrayList<>();
  private final ExtrasSection extras;
  private final long[] statuses = new long[Status.values().length];

  /** A listener to give to {@link Replay#run}. */
  public ReplayReport(Replay replay) {
    this.replay = replay;
    for (int axis = 0; axis < replay.axes().size(); axis++) {
      axes.add(new AxisSection(replay, axis));
    }
    extras = new ExtrasSection(replay.log(), replay.network().estimator().extraColumns());
  }

  @Override
  public void onReading(int node, long step, int sensor, int axis, double value, Verdict verdict) {
    axes.get(axis).reading(step, node, sensor, value, verdict);
  }

  @Override
  public void onStep(int node, StepResult result) {
    statuses[result.estimate.status.ordinal()]++;
    for (int axis = 0; axis < axes.size(); axis++) {
      axes.get(axis).estimate(result.step, node, result.values[axis], result.deviations[axis]);
    }
    extras.add(result.step, node, result.estimate.extras);
  }

  /** The page. {@code notes} are what the reader and the replay said on the way. */
  public String html(String logName, List<String> notes) {
    ReadingLog log = replay.log();
    List<SensorHealth> sensors = axes.stream().flatMap(AxisSection::sensors).toList();
    long results = log.steps() * log.nodes().size();
    Page page = new Page("Replay of " + logName.substring(logName.lastIndexOf('/') + 1));
    page.paragraph(
        "%s, from %s to %s, through the %s estimator."
            .formatted(
                Text.count(log.nodes().size(), "node"),
                TimeAxis.moment(log, 0),
                TimeAxis.moment(log, log.steps() - 1),
                replay.network().estimatorName()));
    page.facts(
        "Steps of " + Durations.format(log.periodNanos()),
        Text.count(log.steps()),
        "Values read",
        Text.count(sensors.stream().mapToLong(sensor -> sensor.readings).sum()),
        "Values rejected",
        Text.count(sensors.stream().mapToLong(sensor -> sensor.rejections).sum()),
        "Estimate ok",
        Text.percent(statuses[Status.OK.ordinal()], results),
        "Coasting",
        Text.percent(statuses[Status.COASTING.ordinal()], results),
        "Starting or stale",
        Text.percent(
            statuses[Status.STARTING.ordinal()] + statuses[Status.STALE.ordinal()], results));
    axes.forEach(axis -> axis.write(page));
    extras.write(page);
    page.heading("How the log was read");
    page.list(notes);
    return page.html();
  }
}
