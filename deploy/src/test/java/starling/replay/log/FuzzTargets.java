package starling.replay.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import starling.input.BadInputException;
import starling.input.Durations;

/** Jazzer's targets. Any input is read or refused with a message, and what is read makes sense. */
public final class FuzzTargets {
  private FuzzTargets() {}

  /**
   * One entry for both targets, as Jazzer takes seconds to start: text of several lines is a log.
   */
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (new String(input, UTF_8).contains("\n")) {
      log(input);
    } else {
      times(input);
    }
  }

  /** A duration or a time reads back from its own text, and ISO times agree with java.time. */
  static void times(byte[] input) {
    String text = new String(input, UTF_8);
    duration(text);
    Stamp stamp = Stamp.of(text);
    for (DateOrder order : DateOrder.values()) {
      long nanos = stamp == null ? Stamp.NONE : stamp.nanos(order);
      int year = TimeStyle.dateTime(nanos).getYear();
      if (nanos != Stamp.NONE && year >= Stamp.FIRST_YEAR && year <= Stamp.LAST_YEAR) {
        assertEquals(nanos, Stamp.of(TimeStyle.UTC.text(nanos)).nanos(DateOrder.YEAR_FIRST), text);
      }
    }
    LocalDateTime reference;
    try {
      reference = LocalDateTime.parse(text);
    } catch (DateTimeParseException notIso) {
      return;
    }
    if (reference.getYear() >= Stamp.FIRST_YEAR && reference.getYear() <= Stamp.LAST_YEAR) {
      long nanos = ChronoUnit.NANOS.between(LocalDate.EPOCH.atStartOfDay(), reference);
      assertEquals(nanos, stamp.nanos(DateOrder.YEAR_FIRST), text);
    }
  }

  private static void duration(String text) {
    long nanos;
    try {
      nanos = Durations.parseNanos(text);
    } catch (BadInputException refused) {
      return;
    }
    assertEquals(nanos, Durations.parseNanos(Durations.format(nanos)), text);
  }

  /** A whole log gives its rows in step order and inside the grid. */
  static void log(byte[] input) throws IOException {
    LogOptions options = new LogOptions();
    options.hold = input.length % 2 == 0;
    // Changed bytes seldom leave a zip archive whole, so XML goes into a workbook as its sheet.
    byte[] file = input[0] == '<' ? Workbooks.of(new String(input, UTF_8), "time", "v") : input;
    options.file = Files.write(Path.of("fuzzed.csv"), file).toString();
    ReadingLog log;
    try {
      log = options.open(0, List.of(), note -> {});
    } catch (BadInputException refused) {
      return;
    }
    try (log) {
      if (options.hold && log.steps() > 10_000) {
        return;
      }
      long[] last = {0};
      log.forEach(
          (step, node, values, present) -> {
            assertTrue(step >= last[0] && node < log.nodes().size());
            last[0] = step;
          });
      assertEquals(log.steps() - 1, last[0]);
      assertFalse(log.timeText(last[0]).isEmpty());
    }
  }
}
