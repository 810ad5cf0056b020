package starling.replay.log;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import starling.input.BadInputException;
import starling.input.Quoting;
import starling.table.ColumnNames;
import starling.table.Table;

/** Refuses a log whose column of readings holds several series, and says how to pick one. */
final class SeriesCheck {
  private static final int MOST_COLUMNS = 64;

  /** Names, without case or spacing, of columns that say what was measured. */
  private static final Pattern QUANTITY =
      Pattern.compile(
          "field|measurement|measure|metric(name)?|param(eter)?(name)?|variable|quantity|units?"
              + "|unitofmeasurement|(sensor|value|reading|measurement)type");

  /** Those of columns that name one quantity of one device. */
  private static final Pattern CHANNEL =
      Pattern.compile("(entity|statistic|metadata)id|entity|topic");

  private static final Pattern PLACE =
      Pattern.compile("(station|site|mote|node|room|location)(id|name|no|number)?");
  private static final Pattern DEVICE =
      Pattern.compile(
          "(sensor|dev|device|probe|logger)(id|name|no|number|eui)?|id|name|model|host|mac");

  /** Other columns in which a number is a label. */
  private static final Pattern CODE =
      Pattern.compile(
          "(.*type|tag|item|series|variable|parameter|metric)(id|code)?|ch|channel|code|key|pin");

  private static final Pattern STATE = Pattern.compile(".*(state|status|mode|flag|quality|event)");

  /** Why a column is taken to name series, the most telling reason first. */
  private enum Evidence {
    QUANTITIES,
    SERIES,
    /** Sensors that read alike, whose mean is of use. */
    LIKE_SENSORS,
    NONE
  }

  private final Table table;
  private final LogColumns columns;
  private final FileRows rows;
  private final LogOptions options;
  private final RowFilter filter;
  private final boolean mixedLines;

  SeriesCheck(
      Table table,
      LogColumns columns,
      FileRows rows,
      LogOptions options,
      RowFilter filter,
      boolean mixedLines) {
    this.table = table;
    this.columns = columns;
    this.rows = rows;
    this.options = options;
    this.filter = filter;
    this.mixedLines = mixedLines;
  }

  void run(Consumer<String> notes) {
    Map<Integer, String> picked = new LinkedHashMap<>();
    Optional<SeriesColumn> found = find(picked);
    if (found.isEmpty()) {
      return;
    }
    SeriesColumn first = found.get();
    String labels =
        "column %s has %s"
            .formatted(
                Quoting.quote(table.header().get(first.column)), RowFilter.list(first.labels()));
    if (evidence(first) == Evidence.LIKE_SENSORS) {
      notes.accept(
          "%s: %s, whose rows are read as one sensor's%s"
              .formatted(
                  table.name(),
                  labels,
                  mayNameNodes(first) ? "; if they are nodes, add " + nodeFlag(first) : ""));
      return;
    }
    SeriesColumn last = first;
    for (; found.isPresent(); found = find(picked)) {
      last = found.get();
      picked.put(last.column, last.fullest());
    }
    List<String> flags = new ArrayList<>();
    picked.forEach((column, label) -> flags.add(RowFilter.flag(table, column, label)));
    String advice = "Pick one, as with " + String.join(" ", flags);
    if (mayNameNodes(last)) {
      flags.set(flags.size() - 1, nodeFlag(last));
      advice += " or, if they are sensors of one thing, give " + String.join(" ", flags);
    }
    throw new BadInputException(
        "%s: %s holds several series, which must not be averaged: %s. %s"
            .formatted(
                table.name(),
                Quoting.quote(table.header().get(columns.values()[0])),
                labels,
                advice));
  }

  /** The column that best tells series apart, among the rows that have the picked labels. */
  private Optional<SeriesColumn> find(Map<Integer, String> picked) {
    List<SeriesColumn> candidates =
        IntStream.range(0, table.header().size())
            .filter(column -> !picked.containsKey(column) && mayHoldLabels(column))
            .limit(MOST_COLUMNS)
            .mapToObj(column -> new SeriesColumn(column, rows.nodes().size()))
            .toList();
    if (candidates.isEmpty()) {
      return Optional.empty();
    }
    rows.forEachTimed(
        (row, time, node) -> {
          if (picked.entrySet().stream().allMatch(p -> row.cell(p.getKey()).equals(p.getValue()))) {
            boolean filled = !row.cell(columns.values()[0]).isEmpty();
            double value = rows.firstValue(row);
            for (SeriesColumn candidate : candidates) {
              int owner = candidate.column == columns.node() ? 0 : node;
              candidate.add(row.cell(candidate.column), owner, time, filled, value);
            }
          }
        });
    List<SeriesColumn> found =
        candidates.stream().filter(candidate -> evidence(candidate) != Evidence.NONE).toList();
    // A number that changes just when a label does, such as a station's height, adds nothing.
    return found.stream()
        .filter(
            candidate ->
                !isBareNumber(candidate.column)
                    || found.stream()
                        .noneMatch(
                            other ->
                                !isBareNumber(other.column)
                                    && other.switches() == candidate.switches()))
        .min(
            Comparator.comparing(this::evidence)
                .thenComparing(candidate -> !is(QUANTITY, candidate.column))
                .thenComparing(candidate -> isBareNumber(candidate.column))
                .thenComparing(candidate -> -candidate.labels().size()));
  }

  private boolean mayHoldLabels(int column) {
    if (columns.holdsTimeOrReadings(column)) {
      return false;
    } else if (!isBareNumber(column)) {
      return true;
    }
    List<String> cells = table.firstRows().stream().map(row -> row.cell(column)).toList();
    return cells.stream().allMatch(cell -> cell.matches("\\d*"))
        && 2 * cells.stream().distinct().count() <= cells.size()
        && !Quantities.isNamedIn(table.header().get(column));
  }

  /** Whether the column holds numbers, and its name does not say that they are labels. */
  private boolean isBareNumber(int column) {
    return table.holdsValues(column)
        && !isSource(column)
        && !is(CHANNEL, column)
        && !is(CODE, column);
  }

  private Evidence evidence(SeriesColumn candidate) {
    int column = candidate.column;
    boolean varies = candidate.varies();
    boolean bare = isBareNumber(column);
    boolean lasting = candidate.hasLastingLabels() && (!bare || candidate.isBalanced());
    if (column == columns.node()) {
      boolean unlike =
          is(QUANTITY, column) || is(CHANNEL, column) || is(DEVICE, column) || is(CODE, column);
      return varies && unlike && Quantities.differ(candidate) && candidate.levelsDiffer()
          ? Evidence.QUANTITIES
          : Evidence.NONE;
    }
    boolean following = lasting && candidate.followOneAnother();
    boolean together = lasting && varies && candidate.shareTimes();
    boolean described = is(STATE, column);
    if ((varies || following) && !bare && (is(QUANTITY, column) || is(CHANNEL, column))) {
      return Evidence.QUANTITIES;
    } else if (varies
        && Quantities.differ(candidate)
        && (following
            || together
            || (!described && (isSource(column) || candidate.levelsDiffer())))) {
      return Evidence.QUANTITIES;
    } else if (filter.names(column) || options.hasOneNode()) {
      return Evidence.NONE;
    } else if (following && (options.jumpPolicy() == null || candidate.levelsDiffer())) {
      return Evidence.SERIES;
    }
    boolean interleaved =
        lasting
            && varies
            && (isSource(column)
                ? candidate.interleaves()
                : !described && !bare && candidate.alternate());
    if (!together && !interleaved) {
      return Evidence.NONE;
    }
    // A receiver's log holds whatever was in range, so its devices are not taken to belong
    // together.
    boolean alike =
        !mixedLines
            && (is(PLACE, column) || ((isSource(column) || bare) && !candidate.levelsDiffer()));
    return alike ? Evidence.LIKE_SENSORS : Evidence.SERIES;
  }

  private boolean mayNameNodes(SeriesColumn candidate) {
    return columns.node() < 0
        && !columns.perNode()
        && !is(QUANTITY, candidate.column)
        && !Quantities.differ(candidate)
        && candidate.series().stream().filter(SeriesColumn.Series::hasNumbers).count() > 1
        && (is(PLACE, candidate.column) || !candidate.levelsDiffer());
  }

  private String nodeFlag(SeriesColumn candidate) {
    return "--node " + Quoting.argument(table.reference(candidate.column));
  }

  private boolean isSource(int column) {
    return is(PLACE, column) || is(DEVICE, column);
  }

  private boolean is(Pattern names, int column) {
    return names
        .matcher(ColumnNames.stem(ColumnNames.member(table.header().get(column))))
        .matches();
  }
}
