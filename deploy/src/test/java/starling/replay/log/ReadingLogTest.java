package starling.replay.log;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.input.Durations;
import starling.input.FileLimits;
import starling.testkit.Needs;

/** Logs as people save them. In the texts below, a bar ends a line. */
class ReadingLogTest extends Logs {
  private static String log(int rows, IntToDoubleFunction time) {
    return IntStream.range(0, rows)
        .mapToObj(i -> String.format(Locale.ROOT, "%.3f,%d", time.applyAsDouble(i), i))
        .collect(Collectors.joining("|", "time,v|", ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " > ",
      textBlock =
          """
          time,v|5,1|6,2|8,3 > '' > 1s > 5
          Logger 7|Started,today||t,v|0.5,1|1.0,2|2.0,3 > '' > 500ms > 0.5
          time_us,v|1000,1|11000,2|31000,3 > '' > 10ms > 0.001
          micros,v|4293967296,1|0,2|2000000,3 > '' > 1s > 4293.967296
          time,v|0,1|1000000,2|3000000,3 > --period 1s > 1s > 0
          time,v|0,1|20,2|60,3 > --time-unit ms > 20ms > 0
          Time (min);v|0,5;1|1;2|2;3 > '' > 30s > 30
          ts,v|1700000000000,1|1700000000100,2|1700000000300,3 > '' > 100ms > 1700000000
          time,v|1700000000000000001,1|1700000001000000001,2|1700000003000000001,3 > '' > 1s > 1700000000.000000001
          clock,v|23:59:58,1|23:59:59,2|00:00:01,3 > '' > 1s > 23:59:58
          clock,v|23.59.58,1|23.59.59,2|00.00.01,3 > '' > 1s > 23:59:58
          clock,v|11:58 PM,1|11:59 PM,2|12:01 AM,3 > '' > 1min > 23:58:00
          clock,v|59:59.0,1|59:59.5,2|00:00.5,3 > '' > 500ms > 00:59:59
          Date;Time;v|12/03/2004;22.00.00;1|12/03/2004;23.00.00;2|13/03/2004;01.00.00;3 > '' > 1h > 2004-03-12T22:00:00
          when,v|3/11/2004,1|3/12/2004,2|3/14/2004,3 > '' > 1d > 2004-03-11T00:00:00
          when,v|01/02/24 22:00,1|01/02/24 23:00,2|02/02/24 01:00,3 > '' > 1h > 2024-02-01T22:00:00
          when,v|01/02/2024,1|02/02/2024,2|04/02/2024,3 > --dates day-first > 1d > 2024-02-01T00:00:00
          when,v|1.2.2024 8:00,1|1.2.2024 8:10,2|1.2.2024 8:30,3 > '' > 10min > 2024-02-01T08:00:00
          when,v|2024-02-01T09:00+01:00,1|2024-02-01 08:01:00Z,2|2024-02-01T03:03:00.000-0500,3 > '' > 1min > 2024-02-01T08:00:00Z
          when,v|5-Feb-24,1|6-Feb-24,2|8-Feb-24,3 > '' > 1d > 2024-02-05T00:00:00
          when;v|Feb 5, 2024 1:00 PM;1|Feb 5, 2024 2:00 PM;2|Feb 5, 2024 4:00 PM;3 > '' > 1h > 2024-02-05T13:00:00
          when,v|Mon Feb  5 10:00:00 UTC 2024,1|Mon Feb  5 10:00:01 UTC 2024,2|Mon Feb  5 10:00:03 UTC 2024,3 > '' > 1s > 2024-02-05T10:00:00Z
          when,v|20240205100059,1|20240205100100,2|20240205100102,3 > '' > 1s > 2024-02-05T10:00:59
          year,month,day,hour,v|2024,2,5,22,1|2024,2,5,23,2|2024,2,6,1,3 > '' > 1h > 2024-02-05T22:00:00
          date,v|45327.25,1|45327.5,2|45328,3 > '' > 6h > 2024-02-05T06:00:00
          when,v|2024-10-27 02:00,1|2024-10-27 02:30,2|2024-10-27 02:30,3 > --zone Europe/Rome > 30min > 2024-10-27T00:00:00Z
          time,v|45327.41667,1|45327.41736,2|45327.41875,3 > '' > 1min > 2024-02-05T10:00:00
          time,v|45327.123456,1|45327.133456,2|45327.153456,3 > '' > 10ms > 45327.123456
          time,v|５,１|6,2|8,3 > '' > 1s > 5
          time,v|8,3|6,2|5,1 > '' > 1s > 5
          time,v|5,1|6,2|oops,9|8,3|Total,6 > '' > 1s > 5
          """)
  void everyFormOfTimeGivesTheSameSteps(String text, String flags, String period, String start) {
    ReadingLog log = open(text, flags);
    assertEquals("0:1 1:2 3:3", rows(log));
    assertEquals(period, Durations.format(log.periodNanos()));
    assertEquals(start, log.timeText(0));
    assertEquals(4, log.steps());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "start,stop,at,v|2024-02-05 09:00,2024-02-05 12:00,2024-02-05 10:00,1|2024-02-05 09:00,2024-02-05 12:00,2024-02-05 10:01,2|2024-02-05 09:00,2024-02-05 12:00,2024-02-05 10:03,3",
        "_start,_time,v|2024-02-05 10:00,2024-02-05 10:00,1|2024-02-05 10:00,2024-02-05 10:01,2|2024-02-05 10:02,2024-02-05 10:03,3",
        "booted,uptime,v|2024-02-05 09:00,5,1|2024-02-05 09:00,6,2|2024-02-05 09:00,8,3",
        "date,hour,v|2024-02-05,1,1|2024-02-05,2,2|2024-02-05,4,3",
        "timestamp,t,v|1700000000,5,1|1700000000,6,2|1700000000,8,3",
        "date,v,time of max|2024-02-05,1,23:10|2024-02-06,2,00:20|2024-02-08,3,15:00",
        "date,v,time_max|2024-02-05,1,2310|2024-02-06,2,20|2024-02-08,3,1500",
        "GustAt,day,v|2024-02-05 23:10,2024-02-05,1|2024-02-06 00:20,2024-02-06,2|2024-02-08 15:00,2024-02-08,3",
        "2024-02-05 23:10,2024-02-05,1|2024-02-06 00:20,2024-02-06,2|2024-02-08 15:00,2024-02-08,3",
        "date,sunrise,time,v|2024-02-05,07:31,10:00,1|2024-02-05,07:31,10:01,2|2024-02-05,07:31,10:03,3",
      })
  void theTimeIsTheColumnThatAdvancesWithTheRows(String text) {
    assertEquals("0:1 1:2 3:3", rows(open(text, text.startsWith("2") ? "--value 3" : "--value v")));
  }

  @Test
  void aConstantIsNoTime() {
    String text = "time,v|7,1|7,2|7,3|7,4";
    assertRefused(text, "--period 1s", "--time none");
    assertEquals("0:1 1:2 2:3 3:4", rows(open(text, "--time none --period 1s --value v")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " > ",
      quoteCharacter = '"',
      textBlock =
          """
          "time a v b|0 20 300 2.6|1 20  2.6|2  301 2.6|3 20 302 " > 0:300 1:- 2:301 3:302
          "time a v b|0 20  2.6|1 20  2.6|2 20  2.6|3 20 302 2.6" > 0:- 1:- 2:- 3:302
          "time a v b|0  300 2.6|1  301 2.6|2  302 2.6" > 0:300 1:301 2:302
          "time    a     v    b|   0   20   300  2.6|   1   20        2.6|   2         99  2.6|   3    9  1000  2.6" > 0:300 1:- 2:99 3:1000
          "time  a    v    b|0          300  2.6|1          301  2.6" > 0:300 1:301
          "time a v b|0 20 300 2.6|1 20 2.6|2 20 301|3 20 302 2.6" > 0:300 2:301 3:302
          "time v remark|0 300|1 301 door open|2 302" > 0:300 1:301 2:302
          """)
  void anEmptyFieldBetweenSpacesMovesNoOther(String text, String expected) {
    assertEquals(expected, rows(open(text, "--value v")));
  }

  @Test
  void aHeldValueLastsUntilTheNextRowOrAWordThatEndsIt() {
    assertEquals(
        "0:1 1:2 2:2 3:- 3:2 4:- 6:5",
        rows(open("time,v|0,1|1,2|3,|4,unavailable|6,5", "--hold --period 1s")));
    assertEquals(
        "a@0:1 a@1:1 b@1:7 a@2:2 b@2:7",
        String.join(
            " ",
            Stream.of(rows(open("time,node,v|0,a,1|2,a,2|1,b,7", "--hold --period 1s")).split(" "))
                .sorted(Comparator.comparing(row -> row.substring(2, 3) + row))
                .toList()));
  }

  @Test
  void namesThatDifferOnlyInNormalisationAreOne() {
    String text = "time,node,v|0,K\u00fcche,1|1,Ku\u0308che,2";
    assertEquals(List.of("Küche"), open(text, "").nodes());
    assertEquals("0:1 1:2", rows(open(text, "--where node=Ku\u0308che")));
  }

  @Test
  void withoutTimesThePeriodIsAskedFor() {
    assertRefused("v|1||3", "", "--period");
    assertRefused("T,v|20,1|21,2|22,3", "--value v", "--period");
    assertEquals("0:1 1:- 2:3", rows(open("v|1||3", "--period 2s")));
    assertEquals("a@0:1 b@0:3 a@1:2 b@1:4", rows(open("node,v|a,1|a,2|b,3|b,4", "--period 1s")));
  }

  @Test
  void badReadingsArePassedOnAndMissingOnesAreNot() {
    assertEquals(
        "0:NaN 1:Infinity 2:1.0E308 3:- 4:- 5:- 6:- 7:2",
        rows(open("time;v|0;NaN|1;inf|2;1e308|3;NA|4;|5;-200|6;-200,0|7;2", "--missing -200")));
  }

  @Test
  void nodesComeFromAColumnOrAreColumns() {
    ReadingLog log = open("time,id,v|0,10,1|0.3,2,2|1,10,3|1.3,2,4", "--node id");
    assertEquals(List.of("2", "10"), log.nodes());
    assertEquals("10@0:1 2@0:2 10@1:3 2@1:4", rows(log));
    log = open("time,a (°C),b|0,1,2|1,,4", "--node-columns a,b --value temp");
    assertEquals("a (°C)@0:1 b@0:2 a (°C)@1:- b@1:4", rows(log));
    assertEquals(List.of("temp"), log.columns());
    assertEquals(List.of("°C"), log.units());
    assertEquals(
        "a@0:1 b@0:3 a@1:2 b@1:4",
        rows(open("time,node,v|23:59,a,1|00:00,a,2|23:59,b,3|00:00,b,4", "")));
  }

  @Test
  void thePeriodIsFoundThroughGapsJitterLossAndRepeats() {
    assertEquals("0:0 1:1 2:2 12:3", rows(open(log(4, i -> i < 3 ? i : 12), "")));
    assertEquals("0:0 0:1 1:2 1:3", rows(open(log(4, i -> Math.floorDiv(i, 2)), "")));
    Random random = new Random(1);
    ReadingLog jittered = open(log(20_000, i -> 5 + i + 0.03 * random.nextGaussian()), "");
    jittered.forEach((step, node, values, present) -> assertEquals(step, (long) values[0]));
    double[] time = {0};
    assertPeriod("1s", log(500, i -> time[0] += i % 2 == 0 ? 0.98 : 1.03));
    assertPeriod("1s", log(500, i -> time[0] += 1 + random.nextInt(4)));
    assertPeriod("10s", log(500, i -> time[0] += i % 3 == 0 ? 9.99 : 0.005));
    assertPeriod("1.024s", log(500, i -> i * 1.024));
    assertPeriod("33.333333ms", log(500, i -> i / 30.0));
  }

  private void assertPeriod(String period, String text) {
    assertEquals(period, Durations.format(open(text, "").periodNanos()));
  }

  @Test
  void lateAndShuffledRowsAreSorted() {
    assertEquals("0:1 1:2 2:3 3:4", rows(open("time,v|1,1|2,2|4,4|3,3", "")));
    String inOrder = rows(open(log(200, i -> i), ""));
    List<String> lines = new ArrayList<>(List.of(log(200, i -> i).split("\\|")));
    Collections.rotate(lines.subList(1, lines.size()), 70);
    assertEquals(inOrder, rows(open(String.join("|", lines), "")));
    Collections.shuffle(lines.subList(1, lines.size()), new Random(2));
    assertEquals(inOrder, rows(open(String.join("|", lines), "")));
  }

  @Test
  void aClockThatIsSetNamesTheRowAndCanBeJoined() {
    String steady = rows(open(log(40, i -> i), ""));
    for (double jump : new double[] {6 * 365 * 86_400, -10, -10.5, -25, -1000}) {
      String text = log(40, i -> 2000 + i + (i < 20 ? 0 : jump));
      assertRefused(text, "", "line 22", "--clock-jumps");
      assertEquals(steady, rows(open(text, "--clock-jumps join")));
    }
    assertEquals(30, open(log(40, i -> i < 20 ? i : i - 10), "--clock-jumps keep").steps());
    assertEquals(3 * 86_400 + 40, open(log(40, i -> i < 20 ? i : i + 3 * 86_400), "").steps());
    assertRefused("time,v|2018-01-01 00:00:00,1|2024-01-01 00:00:00,2", "--period 1s", "line 3");
  }

  @Test
  void whatIsAmbiguousNamesTheFlag() {
    assertRefused("date,v|01/02/2024,1|01/03/2024,2", "", "--dates day-first", "month-first");
    assertRefused("date,v|13/02/2024,1|02/14/2024,2", "", "one form");
    assertRefused("time\tv|0\t1,234|1\t1,235", "", "--decimal");
    assertEquals("0:1234", rows(open("time\tv|0\t1,234", "--decimal point")));
    assertRefused("time,a,b|0,1,2", "", "--value", "\"a\", \"b\"");
    assertRefused("time,v|dawn,1|noon,2", "", "line 2", "\"dawn\"");
    assertRefused("time,v|0,1|5e10,2", "", "line 3", "--time-unit");
    assertRefused("time,v|0,1", "--dates soon", "day-first");
  }

  @Test
  void limitsAreRefused() {
    assertRefused(
        log(FileLimits.LOG_NODES + 1, i -> i), "--node time --value v --period 1s", "nodes");
    assertRefused(log(100, i -> i), "--period 1us --time-unit s", "longer --period");
  }

  @Test
  void rowsWrittenAfterOpeningAreLeftOut() throws IOException {
    ReadingLog log = open("time,v|0,1|1,2", "");
    Files.writeString(folder.resolve("log.csv"), "2,3\n", StandardOpenOption.APPEND);
    assertEquals("0:1 1:2", rows(log));
  }

  @Test
  void publicDataSetsAreReadAsTheyAre() {
    Path air = Needs.shared("data/air-quality/AirQualityUCI.csv");
    for (String time : List.of("", " --time Date,Time")) {
      ReadingLog log = open(air, "--value T --missing -200" + time);
      assertEquals(9357, log.steps());
      assertEquals("2005-04-04T14:00:00", log.timeText(9356));
      assertEquals(366, rows(log).split(":-( |$)", -1).length - 1);
    }
    ReadingLog log = open(Needs.shared("data/st-bernard/temperature.csv"), "--value temperature");
    assertEquals(3024, log.steps());
    assertEquals(13, log.nodes().size());
    assertEquals(35_979, rows(log).split(" ").length);
    assertFalse(notes.toString().contains("skipped"), notes.toString());
  }
}
