package starling.replay.log;

import static starling.replay.log.TimeStyle.SECOND_NANOS;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import starling.input.BadInputException;
import starling.input.Quoting;
import starling.table.Row;
import starling.table.Table;

/** Times written as dates or times of day, in one column or spread over several. */
final class StampTimes implements Times {
  /** A wrong order turns a step of a day into one of a month or a year. */
  private static final int SPAN_RATIO = 5;

  /** What the whole file looks like under one order of the fields. */
  private static final class Reading {
    final DateOrder order;
    long rows;
    long earliest = Long.MAX_VALUE;
    long latest = Long.MIN_VALUE;
    @Nullable Row firstFailure;

    Reading(DateOrder order) {
      this.order = order;
    }

    double span() {
      return (double) latest - earliest;
    }
  }

  private final Table table;
  private final int[] columns;
  private final @Nullable ZoneId zone;
  private final List<Reading> readings = new ArrayList<>();
  private DateOrder order = DateOrder.YEAR_FIRST;
  private String example = "";
  private long readableRows;
  private boolean zoned;
  private boolean local;
  private boolean timed;

  StampTimes(Table table, int[] columns, LogOptions options) {
    this.table = table;
    this.columns = columns;
    zone = options.zoneId();
    DateOrder stated = options.dateOrder();
    for (DateOrder candidate : stated == null ? DateOrder.values() : new DateOrder[] {stated}) {
      readings.add(new Reading(candidate));
    }
  }

  @Override
  public void observe(Row row) {
    Stamp stamp = Stamp.of(text(row));
    if (stamp == null || readings.stream().allMatch(r -> stamp.nanos(r.order) == Stamp.NONE)) {
      return;
    }
    example = readableRows++ == 0 ? text(row) : example;
    zoned |= stamp.zoned();
    local |= !stamp.zoned();
    timed |= stamp.clockNanos() != Stamp.NONE && stamp.clockNanos() != 0;
    for (Reading reading : readings) {
      long nanos = stamp.nanos(reading.order);
      if (nanos != Stamp.NONE) {
        reading.rows++;
        reading.earliest = Math.min(reading.earliest, nanos);
        reading.latest = Math.max(reading.latest, nanos);
      } else if (reading.firstFailure == null) {
        reading.firstFailure = row;
      }
    }
  }

  @Override
  public void settle(Consumer<String> notes) {
    long most = readings.stream().mapToLong(reading -> reading.rows).max().orElseThrow();
    List<Reading> left = new ArrayList<>(readings.stream().filter(r -> r.rows == most).toList());
    left.sort(Comparator.comparingDouble(Reading::span));
    Reading tightest = left.get(0);
    if (tightest.firstFailure != null && (left.size() > 1 || readableRows - most > 1)) {
      throw new BadInputException(
          "%s line %d: %s is not written like the other times (%s). Use one form throughout."
              .formatted(
                  table.name(),
                  tightest.firstFailure.line(),
                  Quoting.quote(text(tightest.firstFailure)),
                  LogOptions.word(tightest.order)));
    }
    if (timed) {
      left.removeIf(reading -> reading.span() > SPAN_RATIO * tightest.span());
    }
    if (left.size() > 1) {
      // A year of two digits comes last unless the rows show otherwise.
      left.removeIf(reading -> reading.order == DateOrder.YEAR_FIRST);
    }
    Reading chosen = left.get(0);
    if (left.stream().anyMatch(r -> r.earliest != chosen.earliest || r.latest != chosen.latest)) {
      throw new BadInputException(
          "%s: no row shows how to read times such as %s. Give %s."
              .formatted(
                  table.name(),
                  Quoting.quote(example),
                  left.stream()
                      .map(reading -> "--dates " + LogOptions.word(reading.order))
                      .collect(Collectors.joining(" or "))));
    }
    order = chosen.order;
  }

  @Override
  public Cursor cursor(int nodes) {
    return new Walk(nodes);
  }

  /** Places times that come round again: at midnight, and when summer time ends. */
  private final class Walk implements Cursor {
    private final long[] previous;
    private long first = Stamp.NONE;
    private long last;
    private String lastText = "";
    private @Nullable Stamp stamp;

    Walk(int nodes) {
      previous = new long[nodes];
      Arrays.fill(previous, Stamp.NONE);
    }

    @Override
    public long nanos(Row row, int node) {
      String text = text(row);
      if (!text.equals(lastText)) {
        lastText = text;
        stamp = Stamp.of(text);
      }
      long nanos = stamp == null ? Stamp.NONE : stamp.nanos(order);
      if (stamp == null || nanos == Stamp.NONE) {
        return Stamp.NONE;
      } else if (order == DateOrder.TIME_OF_DAY) {
        nanos = onItsDay(nanos, previous[node], stamp.wrapNanos());
      } else if (zone != null && !stamp.zoned()) {
        nanos = inZone(nanos, previous[node], zone.getRules());
      }
      first = first == Stamp.NONE ? nanos : first;
      last = nanos;
      previous[node] = nanos;
      return nanos;
    }

    private long onItsDay(long nanos, long before, long wrap) {
      if (first == Stamp.NONE || nanos > wrap) {
        return nanos;
      } else if (before == Stamp.NONE) {
        // A node's first row follows the row above it, or goes back to the log's start.
        long byLast = nearest(nanos, last, wrap);
        long byFirst = nearest(nanos, first, wrap);
        return Math.abs(byLast - last) < Math.abs(byFirst - first) ? byLast : byFirst;
      }
      long near = nearest(nanos, before, wrap);
      boolean longSilence = near < before - wrap / 24 && nanos > Math.floorMod(before, wrap);
      return longSilence ? near + wrap : near;
    }
  }

  private static long nearest(long nanos, long anchor, long wrap) {
    return nanos + Math.floorDiv(anchor - nanos + wrap / 2, wrap) * wrap;
  }

  /** In the hour that comes twice, the first offset that moves the node's time forward. */
  private static long inZone(long local, long before, ZoneRules rules) {
    long nanos =
        local - rules.getOffset(TimeStyle.dateTime(local)).getTotalSeconds() * SECOND_NANOS;
    for (ZoneOffset offset : rules.getValidOffsets(TimeStyle.dateTime(local))) {
      long candidate = local - offset.getTotalSeconds() * SECOND_NANOS;
      if (candidate > before) {
        return candidate;
      }
    }
    return nanos;
  }

  @Override
  public Set<String> flagsUsed() {
    return local && order != DateOrder.TIME_OF_DAY
        ? Set.of("--dates", "--zone")
        : Set.of("--dates");
  }

  @Override
  public TimeStyle style() {
    if (order == DateOrder.TIME_OF_DAY) {
      return TimeStyle.TIME_OF_DAY;
    }
    return zoned || zone != null ? TimeStyle.UTC : TimeStyle.LOCAL;
  }

  @Override
  public String text(Row row) {
    return TimeColumns.text(row, columns);
  }

  @Override
  public String description() {
    return "time from %s, %s such as %s"
        .formatted(
            Arrays.stream(columns)
                .mapToObj(column -> Quoting.quote(table.header().get(column)))
                .collect(Collectors.joining(" and ")),
            order == DateOrder.TIME_OF_DAY ? "times of day" : LogOptions.word(order) + " dates",
            Quoting.quote(example));
  }
}
