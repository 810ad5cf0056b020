package starling.telemetry.recorder;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import starling.config.Network;
import starling.fusion.trust.Verdict;
import starling.node.InputLog;
import starling.node.NodePlan;
import starling.node.StepResult;
import starling.sensor.Sample;
import starling.telemetry.recorder.Recording.Output;
import starling.telemetry.recorder.legacy.LegacyVerdicts;

/** Plays the files of one run of one node, in order, and checks the result against the record. */
final class Player implements Records.Reader {
  final long run;

  private final Records records;
  private final NodePlan plan;
  private final String estimator;
  private final Build build;
  private final boolean changed;
  private final Printer printer;
  private final Consumer<String> notes;
  private final String name;
  private final InputLog withoutRounds = new WithoutRounds();
  private Recomputation recomputation;

  /** How many steps the run had published by here; -1 if damage has hidden that. */
  private long position;

  /** After damage, the records of a step whose beginning is lost are passed over. */
  private boolean skipping;

  private long played;
  private long differing;
  private String firstDifference = "";

  Player(
      Header header,
      Network network,
      List<String> overrides,
      Printer printer,
      Consumer<String> notes) {
    this.printer = printer;
    this.notes = notes;
    run = header.run();
    build = header.build();
    name = "node " + header.node() + ", boot " + header.boot();
    NodePlan recorded = network.plan(header.node());
    estimator = network.estimatorName();
    records = new Records(recorded);
    changed = !overrides.isEmpty();
    plan = changed ? RecordedNetwork.changed(header, recorded, overrides, notes) : recorded;
    if (changed && !recorded.estimator().sharesReadings()) {
      notes.accept("the recorded estimator sends no readings, so only the node's own are at hand");
    }
    if (runsFilter() && !build.isCurrent()) {
      notes.accept(
          "these %s come from %s than the one that recorded, so they may differ from the node's own; %s gives those"
              .formatted(
                  printer.output == Output.REPLAY ? "estimates" : "verdicts",
                  build.currentFilterIs(),
                  printer.output == Output.REPLAY ? "--export estimates" : "leaving out --set"));
    }
    printer.begin(plan);
    recomputation = afresh();
  }

  private boolean runsFilter() {
    return changed || printer.output == Output.REPLAY;
  }

  private Recomputation afresh() {
    if (runsFilter()) {
      return new Recomputation.Estimates(plan, printer);
    }
    return printer.output == Output.READINGS && build.equals(Build.OF_VERSION_1)
        ? new Recomputation.Verdicts(new LegacyVerdicts(plan, estimator, printer), notes)
        : Recomputation.NONE;
  }

  /**
   * A file begins.
   *
   * @param checkpoint the node's memory at that point, if it was saved
   * @param blocks its records, up to any damage
   */
  void startFile(
      String file, Header header, @Nullable ByteBuffer checkpoint, List<ByteBuffer> blocks) {
    long missing = header.stepsBefore() - position;
    if (position >= 0 && missing > 0) {
      notes.accept(
          "%s: the %d steps before it are not here%s"
              .formatted(
                  file, missing, played == 0 ? "" : "; they were lost, or a file is missing"));
    }
    boolean follows = position >= 0 && missing == 0;
    // A boot's first file has a checkpoint if the node started from what it had learnt before.
    boolean mayHaveStrayed = played == 0 || (differing > 0 && build.isCurrent());
    if (!follows || (checkpoint != null && mayHaveStrayed)) {
      restart();
      if (!changed && !recomputation.restore(header, checkpoint, blocks)) {
        restart();
        notes.accept(
            file + " has no checkpoint that this release can use; the filter starts afresh");
      }
    }
    position = header.stepsBefore();
    skipping = false;
  }

  /** Records are missing from the middle of a file. */
  void skipDamage() {
    restart();
    position = -1;
    skipping = true;
  }

  private void restart() {
    printer.dropStep();
    recomputation = afresh();
  }

  /** Plays a block. Records that the node cannot have written throw a {@link RuntimeException}. */
  void play(ByteBuffer block) {
    while (block.hasRemaining()) {
      InputLog inputs = changed ? withoutRounds : recomputation.inputs();
      records.read(block, skipping ? Recomputation.NONE.inputs() : inputs, this);
    }
  }

  /** Says how the run's replay compares with what the node published. */
  void conclude() {
    printer.end();
    if (changed || played == 0 || printer.output != Output.REPLAY) {
      return;
    }
    notes.accept(
        differing == 0
            ? "%s: all %d steps match the node's estimates bit for bit".formatted(name, played)
            : "%s: %d of %d steps differ from the node's estimates, the first at %s; --export estimates gives the node's own"
                .formatted(name, differing, played, firstDifference));
  }

  long played() {
    return played;
  }

  @Override
  public void onVerdict(long step, int node, int sensor, int axis, double value, Verdict verdict) {
    if (!skipping && !runsFilter()) {
      printer.onHeard(step, node, sensor, axis, value, verdict);
    }
  }

  @Override
  public void onEvent(String event, int subject, long detail, String text) {
    printer.event(event, subject, detail, text);
  }

  @Override
  public void onPublished(StepResult recorded) {
    if (skipping) {
      skipping = false;
      printer.step(recorded, null);
      return;
    }
    StepResult replayed = recomputation.publish(recorded);
    if (!changed && replayed != null && !Records.same(recorded, replayed) && differing++ == 0) {
      firstDifference = Instant.EPOCH.plusNanos(recorded.utcNanos).toString();
    }
    played++;
    position += position < 0 ? 0 : 1;
    printer.step(recorded, replayed);
  }

  /** Under other settings the neighbours' estimates would be others too, so none is heard. */
  private final class WithoutRounds implements InputLog {
    @Override
    public void onSample(long step, int sensor, Sample sample) {
      recomputation.inputs().onSample(step, sensor, sample);
    }

    @Override
    public void onReadings(int sender, ByteBuffer payload, int frameAge, boolean updated) {
      recomputation.inputs().onReadings(sender, payload, frameAge, updated);
    }

    @Override
    public void onUpdate(long step) {
      InputLog inputs = recomputation.inputs();
      inputs.onUpdate(step);
      for (int round = 1; round <= plan.estimator().rounds(); round++) {
        inputs.onOpenRound(round);
        inputs.onCloseRound(round);
      }
    }

    @Override
    public void onReset() {
      recomputation.inputs().onReset();
    }
  }
}
