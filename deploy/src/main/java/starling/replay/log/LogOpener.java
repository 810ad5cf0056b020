package starling.replay.log;

import static starling.replay.log.TimeStyle.DAY_NANOS;
import static starling.replay.log.TimeStyle.HOUR_NANOS;
import static starling.replay.log.TimeStyle.SECOND_NANOS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import starling.input.BadInputException;
import starling.input.Durations;
import starling.input.FileLimits;
import starling.input.Quoting;
import starling.replay.format.LogFile;
import starling.replay.format.LogTable;
import starling.table.Table;

/**
 * Takes a log from file to grid: rows, columns, times, series, order, jumps, period and limits, in
 * that order.
 */
final class LogOpener {
  static final String DECIMAL_FIX = "Give the decimal mark: --decimal point or --decimal comma.";
  static final long LONGEST_SPAN_NANOS = FileLimits.LOG_SPAN_YEARS * 366 * DAY_NANOS;
  private static final int FEWEST_REPEATS = 2;

  private final LogOptions options;
  private final LogFile file;
  private final Consumer<String> notes;
  private final Table table;
  private final LogColumns columns;
  private final RowFilter filter;
  private final boolean mixedLines;
  private boolean jumped;

  LogOpener(LogOptions options, LogFile file, List<String> values, Consumer<String> notes) {
    this.options = options;
    this.file = file;
    this.notes = notes;
    List<String> readings = options.nodeColumns.isEmpty() ? values : options.nodeColumns;
    List<String> wanted = new ArrayList<>(readings);
    wanted.addAll(options.time);
    if (options.node != null) {
      wanted.add(options.node);
    }
    options.where.forEach(condition -> wanted.add(RowFilter.columnOf(condition)));
    LogTable log = LogTable.open(file, readings, wanted, options.sheet, notes);
    mixedLines = log.mixedLines();
    filter = new RowFilter(log.table(), options.where);
    table = mixedLines ? withReadings(filter.apply(), readings) : filter.apply();
    columns = LogColumns.choose(table, options, values);
  }

  private static Table withReadings(Table table, List<String> readings) {
    int[] wanted = readings.stream().mapToInt(table::column).toArray();
    Table rows =
        table.where(
            row ->
                wanted.length == 0 || Arrays.stream(wanted).anyMatch(c -> !row.cell(c).isEmpty()),
            "has none of the values asked for");
    // With none left, the whole table gives the better message: that it has no readings.
    return rows.firstRows().isEmpty() ? table : rows;
  }

  ReadingLog open(long fallbackPeriodNanos) {
    long stated = options.periodNanos() > 0 ? options.periodNanos() : fallbackPeriodNanos;
    Times times = times(stated);
    FileRows source = new FileRows(table, columns, times, options, notes);
    int nodes = source.nodes().size();
    new SeriesCheck(table, columns, source, options, filter, mixedLines).run(notes);
    source.settleValues(options.decimalMark(), notes);
    LogSurvey survey = new LogSurvey(nodes, columns.names().size());
    source.forEach(survey, notes);
    if (times instanceof NumberTimes numbers
        && options.periodNanos() > 0
        && numbers.fitUnit(survey.intervals.periodNanos(), stated)) {
      survey = survey(source, nodes);
    }
    requireAdvance(survey);
    note(times.description());
    TimedRows rows = inOrder(source, survey, times.style());
    if (rows instanceof HeldRows) {
      survey = survey(rows, nodes);
    }
    long period = stated > 0 ? stated : interval(survey);
    checkSpan(survey, period);
    ReadingLog.Grid grid =
        new ReadingLog.Grid(survey.earliest, survey.latest, period, times.style());
    describe(survey, grid, nodes, stated > 0);
    FlagNotes flags = new FlagNotes(options, this::note);
    flags.ofTimes(times, source.values(), jumped);
    flags.ofReadings(source.values());
    flags.ofHold(
        survey, grid, nodes, Arrays.stream(columns.time()).mapToObj(table.header()::get).toList());
    return new ReadingLog(file, rows, contents(source, survey), source.nodes(), grid, options.hold);
  }

  private ReadingLog.Contents contents(FileRows source, LogSurvey survey) {
    List<String> names = columns.names();
    List<String> angles = columns.angles(table, options.angles);
    Map<String, String> likely = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      String known =
          names.get(i) + " " + table.header().get(columns.values()[i]) + " " + options.where;
      if (!angles.contains(names.get(i)) && survey.columns.get(i).looksLikeDirections(known)) {
        boolean listable = !names.get(i).contains(",");
        likely.put(names.get(i), listable ? names.get(i) : table.reference(columns.values()[i]));
      }
    }
    return new ReadingLog.Contents(names, source.units(), angles, likely);
  }

  private Times times(long statedPeriodNanos) {
    if (columns.time().length > 0) {
      return new TimeColumns(table, Set.of()).holdStamps(columns.time())
          ? new StampTimes(table, columns.time(), options)
          : new NumberTimes(table, columns.time()[0], options);
    } else if (statedPeriodNanos > 0) {
      return new RowCountTimes(statedPeriodNanos);
    }
    throw new BadInputException(
        ("%s: found no time column. Give the time between rows with --period (such as --period 1s),"
                + " or name the column with --time. %s")
            .formatted(file.name(), table.listColumns()));
  }

  /** A constant is no time column, unless the user named it or the rows are too few to tell. */
  private void requireAdvance(LogSurvey survey) {
    if (options.time.isEmpty()
        && survey.earliest == survey.latest
        && survey.repeats > FEWEST_REPEATS) {
      throw new BadInputException(
          ("%s: every row has the same time in %s. Name the time column with --time, or give --time"
                  + " none and the time between rows with --period. %s")
              .formatted(
                  file.name(),
                  Quoting.quote(table.header().get(columns.time()[0])),
                  table.listColumns()));
    }
  }

  private LogSurvey survey(TimedRows rows, int nodes) {
    LogSurvey survey = new LogSurvey(nodes, columns.names().size());
    rows.forEach(survey);
    return survey;
  }

  /** The usual time between a node's rows. If no node has two, any will do. */
  private static long interval(LogSurvey survey) {
    long found = survey.intervals.periodNanos();
    return found > 0 ? found : Math.max(SECOND_NANOS, survey.longestGapNanos);
  }

  /** The file itself if it is in order; otherwise a sorted copy with its jumps dealt with. */
  private TimedRows inOrder(FileRows source, LogSurvey survey, TimeStyle style) {
    ClockJumps.Policy policy = options.jumpPolicy();
    jumped = ClockJumps.isJump(survey.longestGapNanos, interval(survey));
    boolean mend = policy == ClockJumps.Policy.JOIN && jumped;
    if (survey.firstDisorder == 0 && !mend) {
      return source;
    }
    String why =
        survey.firstDisorder == 0
            ? "%s line %d jumps ahead".formatted(file.name(), survey.lineAfterLongestGap)
            : "%s line %d is earlier than the row above"
                .formatted(file.name(), survey.firstDisorder);
    HeldRows held = new HeldRows(source, survey.rows, columns.names().size(), why);
    long interval = interval(survey);
    ClockJumps clock = new ClockJumps(held, source.nodes().size(), interval);
    List<ClockJumps.Jump> jumps = survey.isMostlyForward() ? clock.find() : List.of();
    jumped |= !jumps.isEmpty();
    if (jumps.isEmpty() || policy == ClockJumps.Policy.KEEP) {
      notes.accept(why + "; the rows were sorted by time");
      return held;
    }
    ClockJumps.Jump first = jumps.get(0);
    String jump = jump(held.lines[first.row()], first.nanos());
    if (policy == null) {
      boolean summer =
          style == TimeStyle.LOCAL && Math.abs(first.nanos() + HOUR_NANOS) / 2 < interval;
      throw summer
          ? new BadInputException(
              jump
                  + " If summer time ended there, give the zone, as in --zone Europe/Rome. If the"
                  + " clock was set while the readings ran on, give --clock-jumps join.")
          : refusal(jump);
    }
    clock.join(jumps);
    notes.accept("%s Joined the stretches at %d such jump(s).".formatted(jump, jumps.size()));
    return held;
  }

  private String jump(long line, long nanos) {
    long size = Math.abs(nanos);
    String length =
        size > 300 * DAY_NANOS
            ? String.format(Locale.ROOT, "%.1f years", size / (365.25 * DAY_NANOS))
            : Durations.format(size);
    return "%s line %d: the clock jumps %s by %s."
        .formatted(file.name(), line, nanos < 0 ? "back" : "ahead", length);
  }

  private static BadInputException refusal(String jump) {
    return new BadInputException(
        jump
            + " Give --clock-jumps join if the readings ran on while the clock was set, or"
            + " --clock-jumps keep if the times are right.");
  }

  private void checkSpan(LogSurvey survey, long period) {
    ClockJumps.Policy policy = options.jumpPolicy();
    if (policy != ClockJumps.Policy.KEEP
        && ClockJumps.isJump(survey.longestGapNanos, interval(survey))) {
      String jump = jump(survey.lineAfterLongestGap, survey.longestGapNanos);
      throw policy == null
          ? refusal(jump)
          : new BadInputException(jump + " No node's rows run across it, so split the file there.");
    }
    long span = survey.latest - survey.earliest;
    if (span > LONGEST_SPAN_NANOS) {
      throw new BadInputException(
          "%s spans more than the limit of %d years. If its times are not seconds, give --time-unit."
              .formatted(file.name(), FileLimits.LOG_SPAN_YEARS));
    }
    long most =
        policy == ClockJumps.Policy.KEEP
            ? FileLimits.LOG_STEPS
            : Math.min(
                FileLimits.LOG_STEPS,
                FileLimits.EMPTY_STEPS + FileLimits.EMPTY_STEPS_PER_ROW * survey.rows);
    if (span / period > most) {
      throw new BadInputException(
          ("%s: %d rows at a period of %s make %d steps, and the limit is %d. Give a longer --period"
                  + " or the right --time-unit. The longest gap ends on line %d.")
              .formatted(
                  file.name(),
                  survey.rows,
                  Durations.format(period),
                  span / period + 1,
                  most,
                  survey.lineAfterLongestGap));
    }
  }

  private void describe(LogSurvey survey, ReadingLog.Grid grid, int nodes, boolean periodStated) {
    if (survey.columns.stream().allMatch(column -> column.readings == 0)) {
      throw new BadInputException(
          file.name() + " has no readings: every cell of the chosen columns is empty or missing");
    }
    if (columns.node() >= 0) {
      note("nodes from " + Quoting.quote(table.header().get(columns.node())) + ": " + nodes);
    }
    for (int i = 0; i < survey.columns.size(); i++) {
      long without = survey.rows - survey.columns.get(i).readings;
      if (without > 0) {
        note(
            "%d row(s) have no reading of %s"
                .formatted(without, Quoting.quote(columns.names().get(i))));
      }
    }
    if (survey.repeats > 0) {
      note(survey.repeats + " row(s) repeat a time, and share a step with the row before");
    }
    note(
        "%d rows in %d steps of %s%s, from %s"
            .formatted(
                survey.rows,
                grid.steps(),
                Durations.format(grid.periodNanos()),
                periodStated ? "" : " (found; --period changes it)",
                grid.style().text(grid.startNanos())));
  }

  private void note(String text) {
    notes.accept(file.name() + ": " + text);
  }
}
