package starling.replay.log;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Series that share a column are never averaged, however they are laid out and labelled. */
class SeriesTest extends Logs {
  private static final int STEPS = 20;

  enum Order {
    ONE_AFTER_ANOTHER,
    NEWEST_FIRST,
    SAME_TIMES,
    STAGGERED
  }

  /** A log of one series for each label, each noisy around its level. */
  private static String log(Order order, String column, List<String> labels, double... levels) {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>(List.of("time," + column + ",v"));
    boolean blocks = order == Order.ONE_AFTER_ANOTHER || order == Order.NEWEST_FIRST;
    for (int row = 0; row < STEPS * levels.length; row++) {
      int series = blocks ? row / STEPS : row % levels.length;
      int step = blocks ? row % STEPS : row / levels.length;
      int time =
          60 * (order == Order.NEWEST_FIRST ? STEPS - step : step)
              + (order == Order.STAGGERED ? 7 * series : 0);
      lines.add(
          String.format(
              Locale.ROOT,
              "%d,%s,%.2f",
              time,
              labels.get(series),
              levels[series] + 0.05 * random.nextGaussian()));
    }
    return String.join("|", lines);
  }

  private static String advice(String message, String after) {
    return message
        .substring(message.indexOf(after) + after.length())
        .replaceFirst(" or, if .*", "");
  }

  private void assertOneSeries(ReadingLog log, double level) {
    assertEquals(STEPS, rows(log).split(" ", -1).length);
    log.forEach((step, node, values, present) -> assertEquals(level, values[0], 0.3));
  }

  @ParameterizedTest
  @EnumSource
  void theyAreRefusedAndTheAdvicePicksOne(Order order) {
    for (String text :
        List.of(
            log(order, "_field", List.of("a", "b"), 19, 18),
            log(order, "was", List.of("Luft innen", "Boden"), 19, 62),
            log(order, "sensor", List.of("temp", "dewpoint"), 19, 18),
            log(order, "type", List.of("1", "2", "3"), 19, 62, 1013),
            log(order, "code", List.of("11", "12"), 19, 62),
            log(order, "id", List.of("7", "93"), 19, -18),
            log(order, "key,room", List.of("T,a", "RH,a", "T,b", "RH,b"), 19, 62, 21, 60))) {
      String message = assertRefused(text, "--value v", "several series");
      assertFalse(message.contains("--clock-jumps"), message);
      assertOneSeries(open(text, "--value v " + advice(message, "as with ")), 19);
      assertTrue(text.contains("room") || !message.contains("--node"), message);
    }
  }

  @Test
  void aNumberOfAnyNameMayTellThemApart() {
    for (Order order : List.of(Order.ONE_AFTER_ANOTHER, Order.SAME_TIMES)) {
      assertRefused(log(order, "q", List.of("11", "12"), 19, 62), "--value v", "--where q=11");
    }
    open(log(Order.SAME_TIMES, "height,station", List.of("80,a", "2400,b"), 19, 4), "--value v");
    assertNoted("add --node station");
  }

  @Test
  void noOtherFlagMixesQuantities() {
    String text = log(Order.ONE_AFTER_ANOTHER, "_field", List.of("temp", "hum"), 19, 62);
    for (String flags :
        List.of(
            "--clock-jumps keep",
            "--clock-jumps join",
            "--node none",
            "--node _field",
            "--where _field=temp --where _field=hum")) {
      assertRefused(text, "--value v " + flags, "several series");
    }
  }

  @ParameterizedTest
  @EnumSource
  void sensorsOfOneQuantityMayBeNodes(Order order) {
    String text =
        log(order, "entity_id", List.of("sensor.a_temperature", "sensor.b_temperature"), 19, 20);
    ReadingLog log = open(text, advice(assertRefused(text, "", "--where"), "give "));
    assertEquals(2, log.nodes().size());
    log.forEach((step, node, values, present) -> assertEquals(19 + node, values[0], 0.3));
  }

  @Test
  void stationsThatReadAlikeOnlyDrawANote() {
    open(log(Order.SAME_TIMES, "station", List.of("1", "2"), 19, 20), "--value v");
    assertNoted("add --node station");
  }

  @Test
  void whereTakesAnyValueOfOneColumnAndAllOfSeveral() {
    String text = "time,node,k,v|0,a,x,1|0,b,x,2|0,c,x,3|0,a,y,4";
    assertEquals("a@0:1 b@0:2", rows(open(text, "--where node=a --where node=b --where k=x")));
    assertRefused(text, "--where node=a --where node=d", "\"d\"", "\"a\", \"b\", \"c\"");
    assertRefused(text, "--where node", "not a column and a value");
    assertEquals(
        "0:2",
        rows(open("time,id,v|" + "0,1,1|".repeat(600) + "5,2.0,2", "--where id=2 --value v")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " > ",
      textBlock =
          """
          time,state,v|0,off,1|1,on,2000|2,off,2|3,on,2010|4,off,1|5,on,1990 > ''
          time,sky,v|0,sun,20|1,sun,21|2,rain,12|3,rain,11|4,sun,19|5,sun,20 > ''
          time,id,v|0,1,20|1,2,20|1,3,21|2,4,20|3,5,20|4,6,21 > ''
          time,id,v|0,7,20|1,7,20|2,7,21|3,93,20|4,93,20|5,93,21 > ''
          time,node,entity_id,v|0,a,x,1|0,b,y,9|1,a,x,1|1,b,y,9|2,a,x,1|2,b,y,9 > ''
          time,type,v,w|0,a,1,|0,b,,9|1,a,2,|1,b,,9|2,a,1,|2,b,,8 > ''
          time,run,v|0,a,20|1,a,21|2,a,20|0,b,20|1,b,21|2,b,20 > --clock-jumps join
          time,k,v|0,a,1|0,b,9|1,a,2|1,b,8|2,a,1|2,b,9 > --node none
          """)
  void aColumnThatOnlyDescribesItsRowsIsLeftAlone(String text, String flags) {
    assertEquals(6, rows(open(text, "--value v " + flags)).split(" ", -1).length);
    assertFalse(notes.toString().contains("--node"), notes.toString());
  }
}
