package starling.replay.log;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import starling.cli.Cli;
import starling.input.Durations;
import starling.testkit.Needs;

/** Small logs in the shapes that real loggers and exports have. */
class TrialLogsTest extends Logs {
  private static Path trial(String name) {
    return Needs.CHECKOUT.resolve("deploy/src/test/resources/trials/logs/" + name);
  }

  @ParameterizedTest
  @CsvSource({
    "01-influx-start.csv, --value _value, 12, 1min, 12, 18.9, 19.2",
    "02-second-time-column.dat, --value Tair_Max, 10, 1d, 10, 20.5, 25",
    "03-mixed-quantities.csv, --where entity_id=sensor.shed_humidity --period 1min --hold, 119, 1min, 119, 61.8, 62.1",
    "04-series-not-clock-jump.csv, --value _value --where _field=temp, 12, 1min, 12, 18.9, 19.2",
    "10-empty-field-spaces.txt, --value 7, 16, 30s, 10, 306.3, 313",
    "13-serial-labels.txt, --value temp --period 1s, 12, 1s, 12, 22.86, 23.25",
    "14-serial-arrow.txt, --value 1, 12, 2.003s, 12, 509, 514",
    "14-serial-arrow.txt, --value 2, 12, 2.003s, 12, 230, 377",
    "15-json-lines.jsonl, --value temperature_C, 10, 30s, 10, 11.8, 12.1",
    "17-logger-names.csv, --value Temp, 8, 30min, 8, 11.778, 12.069",
    "18-row-id-hint.csv, --value voc, 14, 1s, 14, 98, 104",
  })
  void eachGivesItsReadingsAndNoAdvice(
      String name, String flags, int steps, String period, int count, double least, double most) {
    List<Double> readings = new ArrayList<>();
    try (ReadingLog log = open(trial(name), flags)) {
      assertEquals(steps, log.steps());
      assertEquals(period, Durations.format(log.periodNanos()));
      log.forEach(
          (step, node, values, present) ->
              readings.addAll(present[0] ? List.of(values[0]) : List.of()));
      log.suggestAngles(column -> false, notes::add);
    }
    readings.sort(null);
    assertEquals(
        List.of(count, least, most),
        List.of(readings.size(), readings.get(0), readings.get(readings.size() - 1)));
    assertFalse(notes.toString().contains("add --"), notes.toString());
  }

  @Test
  void theManualsCommandForEachSourceWorks() throws IOException {
    Map<String, Path> files =
        Map.of(
            "history.csv", trial("03-mixed-quantities.csv"),
            "query.csv", trial("04-series-not-clock-jump.csv"),
            "capture.txt",
                Cli.write(folder, "a", "10:00:00.1 -> temp: 19\n10:00:01.1 -> temp: 19\n"),
            "rtl_433.jsonl", trial("15-json-lines.jsonl"),
            "mqtt.log",
                Cli.write(
                    folder,
                    "b",
                    "2024-02-05T10:00:00+0100 tele/shed/SENSOR {\"BME280\":{\"Temperature\":19}}\n"),
            "logger.xlsx", FormatsTest.WORKBOOK);
    List<MatchResult> commands =
        Pattern.compile("`starling replay (\\S+) ([^`]*)` \\|")
            .matcher(Files.readString(Needs.CHECKOUT.resolve("docs/logs.md")))
            .results()
            .toList();
    assertEquals(files.size(), commands.size());
    for (MatchResult command : commands) {
      open(files.get(command.group(1)), command.group(2)).close();
      assertFalse(notes.toString().contains("no effect"), notes.toString());
    }
  }

  @Test
  void mixedQuantitiesAreRefused() {
    assertRefused(
        trial("03-mixed-quantities.csv"),
        "",
        "entity_id",
        "sensor.shed_temperature",
        "sensor.shed_humidity",
        "--where");
    assertRefused(
        trial("04-series-not-clock-jump.csv"),
        "--value _value",
        "\"hum\", \"temp\"",
        "--where _field=");
  }

  @Test
  void rowsWithAnEmptyFieldAreCounted() {
    open(trial("10-empty-field-spaces.txt"), "--value 7");
    assertNoted("6 row(s) have no reading");
  }

  @Test
  void aLogWrittenOnChangeAsksToBeHeld() {
    open(trial("05-on-change.csv"), "");
    assertNoted("add --hold");
    String held = rows(open(trial("05-on-change.csv"), "--hold"));
    for (int step = 19; step < 47; step++) {
      assertTrue(held.contains(" " + step + ":2004 "), held);
    }
    Cli replay = Cli.ok("replay", trial("05-on-change.csv"), "--hold");
    assertEquals(2004, replay.column("state")[46], 15);
    assertEquals(0, replay.column("state_sd")[46], 15, "a held value is not a stuck sensor");
    assertFalse(replay.err().contains("stuck"), replay.err());
    double[] unheld = Cli.ok("replay", trial("05-on-change.csv")).column("state");
    assertEquals(2004, unheld[46], 50);
  }

  @Test
  void aNorthWindAsksToBeAnAngle() {
    Path wind = trial("11-wind-direction.csv");
    assertTrue(Cli.ok("replay", wind).err().contains("add --angles wind_dir"));
    Cli replay = Cli.ok("replay", wind, "--angles", "wind_dir");
    assertFalse(replay.err().contains("--angles"), replay.err());
    double[] directions = replay.column("wind_dir");
    for (double direction : Arrays.copyOfRange(directions, 8, directions.length)) {
      assertEquals(0, Math.IEEEremainder(direction, 360), 10);
    }
  }
}
