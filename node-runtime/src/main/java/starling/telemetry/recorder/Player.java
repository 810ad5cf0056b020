package starling.telemetry.recorder;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import starling.node.NodePlan;
import starling.node.Playback;
import starling.node.StepResult;
import starling.sensor.Sample;

/** Plays the files of one run of one node, in order, and checks the result against the record. */
final class Player implements Records.Reader {
  final long run;

  private final Records records;
  private final NodePlan plan;
  private final boolean changed;
  private final Printer printer;
  private final Consumer<String> notes;
  private final String name;
  private Playback playback;

  /** How many steps the run had published by here; -1 if damage has hidden that. */
  private long position;

  /** After damage, the records of a step whose beginning is lost are passed over. */
  private boolean skipping;

  private long played;
  private long differing;
  private String firstDifference = "";

  Player(
      Header header,
      NodePlan recorded,
      List<String> overrides,
      Printer printer,
      Consumer<String> notes) {
    this.printer = printer;
    this.notes = notes;
    run = header.run();
    name = "node " + header.node() + ", boot " + header.boot();
    records = new Records(recorded);
    changed = !overrides.isEmpty();
    plan = changed ? RecordedNetwork.changed(header, recorded, overrides, notes) : recorded;
    if (changed && !recorded.estimator().sharesReadings()) {
      notes.accept("the recorded estimator sends no readings, so only the node's own are at hand");
    }
    printer.begin(plan);
    playback = new Playback(plan, printer);
  }

  /** A file begins, with the node's memory at that point if it was saved. */
  void startFile(String file, Header header, @Nullable ByteBuffer checkpoint) {
    long missing = header.stepsBefore() - position;
    boolean follows = position >= 0 && missing == 0;
    if (position >= 0 && missing > 0) {
      notes.accept(
          "%s: the %d steps before it are not here%s"
              .formatted(
                  file, missing, played == 0 ? "" : "; they were lost, or a file is missing"));
    }
    if (!follows) {
      restart();
    }
    boolean restored = !changed && checkpoint != null && playback.restore(checkpoint);
    if (!follows && !restored && !changed) {
      notes.accept(file + " has no checkpoint that this release can use; the filter starts afresh");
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
    playback = new Playback(plan, printer);
  }

  /** Plays a block. Records that the node cannot have written throw a {@link RuntimeException}. */
  void play(ByteBuffer block) {
    while (block.hasRemaining()) {
      records.read(block, this);
    }
  }

  /** Says how the run's replay compares with what the node published. */
  void conclude() {
    printer.end();
    if (changed || played == 0 || !printer.replays()) {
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
  public void onSample(long step, int sensor, Sample sample) {
    if (!skipping) {
      playback.onSample(step, sensor, sample);
    }
  }

  @Override
  public void onReadings(int sender, ByteBuffer payload, int frameAge, boolean updated) {
    if (!skipping) {
      playback.onReadings(sender, payload, frameAge, updated);
    }
  }

  /** Under other settings the neighbours' estimates would be others too, so none is heard. */
  @Override
  public void onUpdate(long step) {
    if (!skipping) {
      playback.onUpdate(step);
      for (int round = 1; changed && round <= plan.estimator().rounds(); round++) {
        playback.onOpenRound(round);
        playback.onCloseRound(round);
      }
    }
  }

  @Override
  public void onOpenRound(int round) {
    if (!skipping && !changed) {
      playback.onOpenRound(round);
    }
  }

  @Override
  public void onRound(int round, int sender, ByteBuffer payload) {
    if (!skipping && !changed) {
      playback.onRound(round, sender, payload);
    }
  }

  @Override
  public void onCloseRound(int round) {
    if (!skipping && !changed) {
      playback.onCloseRound(round);
    }
  }

  @Override
  public void onReset() {
    playback.onReset();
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
    StepResult replayed = playback.publish(recorded);
    if (!changed && !Records.same(recorded, replayed) && differing++ == 0) {
      firstDifference = Instant.EPOCH.plusNanos(recorded.utcNanos).toString();
    }
    played++;
    position += position < 0 ? 0 : 1;
    printer.step(recorded, replayed);
  }
}
