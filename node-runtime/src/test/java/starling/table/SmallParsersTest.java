package starling.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import starling.input.BadInputException;
import starling.input.Durations;
import starling.input.Spelling;

class SmallParsersTest {
  @Test
  void durationsAreReadAndWritten() {
    assertEquals(1_500_000_000L, Durations.parseNanos("1.5 s"));
    assertEquals(600_000_000_000L, Durations.parseNanos("10min"));
    for (String text :
        List.of("0s", "7ns", "250us", "12.5ms", "1.5s", "90s", "90min", "1h", "2d")) {
      assertEquals(text, Durations.format(Durations.parseNanos(text)));
    }
    for (String text : List.of("", "5", "5m", "-1s", "1e3s", "1,5s", "999999d")) {
      assertThrows(BadInputException.class, () -> Durations.parseNanos(text), text);
    }
  }

  @Test
  void spellingSuggestsOnlyWhatIsNear() {
    List<String> known = List.of("period", "temperature", "x");
    assertEquals(Optional.of("period"), Spelling.closest("Peroid", known));
    assertEquals(Optional.of("temperature"), Spelling.closest("temp", known));
    assertEquals(Optional.empty(), Spelling.closest("humidity", known));
    assertEquals(Optional.empty(), Spelling.closest("y", known));
  }

  @Test
  void textStaysTextInCsv() {
    assertEquals("north", CsvCells.text("north"));
    assertEquals("-3", CsvCells.text("-3"));
    assertEquals("'=1+1", CsvCells.text("=1+1"));
    assertEquals("\"'@a,\"\"b\"\"\"", CsvCells.text("@a,\"b\""));
  }
}
