package starling.sensor.bmx280;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import starling.sensor.Rig;
import starling.sensor.Tap;
import starling.sensor.chip.Address;

class Bmx280Test {
  private final Rig rig = new Rig(SECOND);
  private final Tap tap = new Tap(rig);

  /** Section 3.12 of the BMP280's datasheet: 415148 and 519888 are 100653.27 Pa and 25.08 C. */
  @Test
  void givesTheDatasheetsWorkedExample() {
    tap.answers.put(
        "88", "70 6B 43 67 18 FC 7D 8E 43 D6 D0 0B 27 0B 8C 00 F9 FF 8C 3C F8 C6 70 17 00 00");
    tap.answers.put("F7", "65 5A C0 7E ED 00");
    Rig.Slot slot = rig.add("bmp280", Map.of(), "temperature", "pressure");
    assertEquals(25.08, rig.await(slot, SECOND), 0.005);
    assertEquals(1006.5327, slot.sample.value(1), 0.0002);
    rig.assertNoViolations();
  }

  /** The emulator's integer formula is the reference, and each of its terms matters here. */
  @ParameterizedTest
  @ValueSource(doubles = {-30, 80})
  void humidityAndPressureAreCompensatedForTemperature(double celsius) {
    rig.chips.setNoisy(false);
    rig.truth.putAll(Map.of("temperature", celsius, "humidity", 77.0, "pressure", 950.0));
    Rig.Slot slot = rig.add("bme280", Map.of(), "humidity", "pressure");
    assertEquals(77, rig.await(slot, SECOND), 0.02);
    assertEquals(950, slot.sample.value(1), 0.01);
  }

  @Test
  void aBmp280ThatWasSoldAsABme280IsNamed() {
    Rig.Slot slot = rig.addWithoutChip("bme280", Map.of(), "temperature", "humidity");
    rig.chips.add(new Bmx280Emulator(rig.chips, new Address(1, 0x76), rig.world, false));
    rig.run(5 * SECOND);
    assertEquals(0, slot.readings);
    assertTrue(slot.sensor.problem().contains("driver = \"bmp280\""));
  }
}
