package starling.replay.log;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import starling.input.Durations;
import starling.input.Quoting;

/** Says which flags had no effect on a log, and when it seems to need {@code --hold}. */
final class FlagNotes {
  /** A log may be written on change if it has a silence of so many steps, and this share empty. */
  private static final int LONG_SILENCE_STEPS = 5;

  private static final double EMPTY_SHARE = 0.2;
  private static final Set<String> CHANGE_WORDS = Set.of("changed", "updated");

  private final LogOptions options;
  private final Consumer<String> notes;

  FlagNotes(LogOptions options, Consumer<String> notes) {
    this.options = options;
    this.notes = notes;
  }

  void ofTimes(Times times, List<ValueColumn> values, boolean jumped) {
    Set<String> used = times.flagsUsed();
    if (options.timeUnit != null && !used.contains("--time-unit")) {
      noEffect("--time-unit", "the times are not plain numbers");
    }
    if (options.dateOrder() != null && !used.contains("--dates")) {
      noEffect("--dates", "the times are not written as dates");
    }
    if (options.zoneId() != null && !used.contains("--zone")) {
      noEffect("--zone", "the times are not written as dates without a zone");
    }
    if (options.jumpPolicy() != null && !jumped) {
      noEffect("--clock-jumps", "the clock does not jump");
    }
    if (options.decimalMark() != null
        && !used.contains("--decimal")
        && values.stream().noneMatch(ValueColumn::dependsOnDecimalMark)) {
      noEffect("--decimal", "no number could be read in two ways");
    }
  }

  /** Call it after the rows have been read. */
  void ofReadings(List<ValueColumn> values) {
    for (String missing : options.missing) {
      if (values.stream().noneMatch(column -> column.met(missing))) {
        noEffect("--missing " + Quoting.argument(missing), "no reading has that value");
      }
    }
  }

  /** {@code timeNames} tell much: Home Assistant's last_changed shows how its log is written. */
  void ofHold(LogSurvey survey, ReadingLog.Grid grid, int nodes, List<String> timeNames) {
    ValueSurvey first = survey.columns.get(0);
    boolean gaps =
        survey.columns.stream()
            .anyMatch(
                column ->
                    column.longestSilenceNanos() > 1.5 * grid.periodNanos()
                        || column.readings < grid.steps() * nodes);
    if (options.hold) {
      notes.accept(
          gaps
              ? "each value is held until the next row"
              : "--hold has no effect: every step has a reading");
      return;
    }
    long silence = first.longestSilenceNanos() / grid.periodNanos();
    boolean named =
        timeNames.stream()
            .flatMap(name -> Arrays.stream(TimeColumns.words(name)))
            .anyMatch(CHANGE_WORDS::contains);
    boolean sparse =
        silence >= LONG_SILENCE_STEPS
            && survey.rows <= (1 - EMPTY_SHARE) * grid.steps() * nodes
            && first.hardlyRepeats();
    if (sparse || (named && silence > 1)) {
      notes.accept(
          "up to %s pass without a reading; if the log is written only when the value changes, add --hold"
              .formatted(Durations.format(silence * grid.periodNanos())));
    }
  }

  private void noEffect(String flag, String why) {
    notes.accept(flag + " has no effect: " + why);
  }
}
