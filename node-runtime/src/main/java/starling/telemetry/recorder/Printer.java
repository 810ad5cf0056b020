package starling.telemetry.recorder;

import java.io.PrintWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import starling.fusion.trust.Verdict;
import starling.node.NodeEvent;
import starling.node.NodeListener;
import starling.node.NodePlan;
import starling.node.StepResult;
import starling.table.CsvCells;
import starling.telemetry.EstimateCsv;
import starling.telemetry.recorder.Recording.Output;

/** Writes one kind of CSV from a recording. Readings and events wait for their step's time. */
final class Printer implements NodeListener {
  private record Origin(long step, int node, int sensor) {}

  final Output output;

  private final PrintWriter out;
  private final Consumer<String> notes;
  private final Map<Origin, String[]> readings =
      new TreeMap<>(
          Comparator.comparingLong(Origin::step)
              .thenComparingInt(Origin::node)
              .thenComparingInt(Origin::sensor));
  private final List<String> events = new ArrayList<>();
  private @Nullable EstimateCsv columns;
  private String header = "";
  private int node;
  private int axes;
  private long periodNanos;

  Printer(Output output, PrintWriter out, Consumer<String> notes) {
    this.output = output;
    this.out = out;
    this.notes = notes;
  }

  /** A run begins. */
  void begin(NodePlan plan) {
    node = plan.id();
    axes = plan.subject().axes().size();
    periodNanos = plan.schedule().periodNanos();
    columns = new EstimateCsv(plan, plan.subject().axes());
    String next =
        switch (output) {
          case REPLAY, ESTIMATES -> columns.liveHeader();
          case READINGS -> readingsHeader(plan.subject().axes());
          case EVENTS -> "time,node,level,event,step\n";
        };
    if (!next.equals(header)) {
      if (!header.isEmpty()) {
        notes.accept("the network file changed between boots; a new header follows an empty line");
        out.print('\n');
      }
      out.print(next);
      header = next;
    }
  }

  private static String readingsHeader(List<String> names) {
    StringBuilder text = new StringBuilder("time,node,sensor,");
    for (String axis : names) {
      text.append(CsvCells.text(axis)).append(',');
      text.append(CsvCells.text(axis + "_verdict")).append(',');
    }
    return text + "step,recorded_by\n";
  }

  @Override
  public void onStep(StepResult result) {}

  @Override
  public void onReading(long step, int sensor, int axis, double value, Verdict verdict) {
    onHeard(step, node, sensor, axis, value, verdict);
  }

  @Override
  public void onHeard(long step, int origin, int sensor, int axis, double value, Verdict verdict) {
    if (output != Output.READINGS || verdict == Verdict.RELEASED || verdict == Verdict.DROPPED) {
      return;
    }
    String[] cells = readings.computeIfAbsent(new Origin(step, origin, sensor), key -> blank());
    cells[2 * axis] = Double.isFinite(value) ? Double.toString(value) : "";
    cells[2 * axis + 1] = verdict.name().toLowerCase(Locale.ROOT);
  }

  private String[] blank() {
    String[] cells = new String[2 * axes];
    Arrays.fill(cells, "");
    return cells;
  }

  void event(String name, int subject, long detail, String text) {
    if (output != Output.EVENTS) {
      return;
    }
    events.add(
        Arrays.stream(NodeEvent.values())
            .filter(event -> event.name().equals(name))
            .findFirst()
            .map(
                event ->
                    (event.isWarning() ? "warning," : "info,")
                        + CsvCells.text(event.describe(subject, detail, text)))
            .orElse("info," + CsvCells.text(name + " " + text)));
  }

  /**
   * A step ends.
   *
   * @param replayed null if the step's beginning was lost
   */
  void step(StepResult recorded, @Nullable StepResult replayed) {
    StepResult shown =
        output == Output.ESTIMATES ? recorded : output == Output.REPLAY ? replayed : null;
    if (shown != null && columns != null) {
      out.print(columns.liveRow(shown));
    }
    Instant time = Instant.EPOCH.plusNanos(recorded.utcNanos);
    readings.forEach(
        (origin, cells) -> {
          Instant taken = time.plusNanos((origin.step - recorded.step) * periodNanos);
          out.print(taken + "," + origin.node + "," + (origin.sensor + 1) + ",");
          out.print(String.join(",", cells) + "," + origin.step + "," + node + "\n");
        });
    readings.clear();
    printEvents(time.toString(), Long.toString(recorded.step));
  }

  /** The step in progress will never end. */
  void dropStep() {
    readings.clear();
  }

  /** The run ends. Events after its last step have no time. */
  void end() {
    dropStep();
    printEvents("", "");
  }

  private void printEvents(String time, String step) {
    events.forEach(event -> out.print(time + "," + node + "," + event + "," + step + "\n"));
    events.clear();
  }
}
