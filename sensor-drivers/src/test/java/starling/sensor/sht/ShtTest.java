package starling.sensor.sht;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static starling.sensor.chip.Nanos.MILLISECOND;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import starling.sensor.Rig;
import starling.sensor.pi4j.Pi4jBoard;

class ShtTest {
  @ParameterizedTest
  @CsvSource({
    "sht4x, 20",
    "sht4x, 100",
    "sht4x, 1000",
    "sht4x, 600000",
    "sht3x, 50",
    "sht3x, 1000"
  })
  void givesAReadingAtEveryStepFromTheFirst(String driver, long periodMillis) {
    Rig rig = new Rig(periodMillis * MILLISECOND);
    rig.boards = Pi4jBoard::emulated;
    rig.truth.putAll(Map.of("temperature", 23.4, "humidity", 61.0));
    Rig.Slot sht = rig.add(driver, Map.of(), "humidity", "temperature");
    for (int step = 0; step < 20; step++) {
      rig.step();
      assertEquals(61, sht.sample.value(0), 0.15, "step " + step);
      assertEquals(23.4, sht.sample.value(1), 0.07);
    }
    rig.assertNoViolations();
  }
}
