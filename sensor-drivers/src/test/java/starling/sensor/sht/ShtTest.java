package starling.sensor.sht;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import starling.sensor.Health;
import starling.sensor.Rig;
import starling.sensor.SensorCounter;
import starling.sensor.Tap;
import starling.sensor.bus.Board;
import starling.sensor.bus.BusStatus;
import starling.sensor.chip.Address;
import starling.sensor.emulation.Fault;
import starling.sensor.sensirion.Words;

class ShtTest {
  private final Rig rig = new Rig(100 * MILLISECOND);
  private final Tap tap = new Tap(rig);

  @ParameterizedTest
  @CsvSource({
    "0xBEEF,0x92",
    "0,0x81",
    "1,0xB0",
    "0x8000,0xA2",
    "0x0ED8,0x51",
    "0xADE0,0xFF",
    "0xFFFF,0xAC",
    "0x01F4,0x33",
    "0x8010,0xE1"
  })
  void crcMatchesTheDatasheets(int word, int crc) {
    assertEquals(crc, Words.crc(word));
  }

  @ParameterizedTest
  @CsvSource({
    "66 66 93 80 00 A2, 25.00, 50.00, 56.50",
    "33 33 88 CC CC A5, -10.00, 80.00, 94.00",
    "80 00 A2 FF FF AC, 42.50, 100.00, 100",
    "40 00 08 08 00 B6, -1.25, 3.13, 0"
  })
  void convertsKnownBytes(String bytes, double celsius, double sht3x, double sht4x) {
    tap.answers.putAll(Map.of("24 00", bytes, "FD", bytes));
    Rig.Slot three = rig.add("sht3x", Map.of("address", 0x45), "temperature", "humidity");
    Rig.Slot four = rig.add("sht4x", Map.of(), "temperature", "humidity");
    rig.step();
    assertEquals(celsius, three.sample.value(0), 0.005);
    assertEquals(celsius, four.sample.value(0), 0.005);
    assertEquals(sht3x, three.sample.value(1), 0.005);
    assertEquals(sht4x, four.sample.value(1), 0.005);
  }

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
    Rig node = new Rig(periodMillis * MILLISECOND);
    node.truth.putAll(Map.of("temperature", 23.4, "humidity", 61.0));
    Rig.Slot sht = node.add(driver, Map.of(), "humidity", "temperature");
    for (int step = 0; step < 20; step++) {
      node.step();
      assertEquals(61, sht.sample.value(0), 0.15, "step " + step);
      assertEquals(23.4, sht.sample.value(1), 0.07);
    }
    node.assertNoViolations();
  }

  @Test
  void aReadingIsTheMeanOverItsStep() {
    Rig slow = new Rig(10 * SECOND);
    slow.world = (quantity, t) -> (t - slow.start) / 1e9;
    Rig.Slot sht = slow.add("sht4x", Map.of(), "temperature");
    slow.run(30 * SECOND);
    assertEquals(25, sht.value(), 0.1);
  }

  @Test
  void aLoneMeasurementIsMadeNearTheEndOfItsStep() {
    rig.chips.setNoisy(false);
    rig.world = (quantity, t) -> (t - rig.start) / 1e8;
    Rig.Slot sht = rig.add("sht4x", Map.of(), "temperature");
    rig.run(SECOND);
    assertEquals(9.75, sht.value(), 0.25);
  }

  @Test
  void crcErrorsAreCountedApartAndTheWholeMeasurementIsRepeated() {
    Rig.Slot sht = rig.add("sht3x", Map.of(), "temperature");
    rig.run(SECOND);
    tap.writes.clear();
    rig.chips.chips().get(0).inject(Fault.BAD_CRC, 1);
    rig.step();
    assertTrue(sht.sample.has(0));
    assertEquals(List.of("24 00", "24 00"), tap.writes);
    assertEquals(1, sht.sensor.count(SensorCounter.CRC_ERRORS));
    assertEquals(0, sht.sensor.count(SensorCounter.BUS_ERRORS));
    assertEquals(0, sht.sensor.count(SensorCounter.RESTARTS));
  }

  @Test
  void anSht3xLeftInPeriodicModeIsStoppedBeforeItsReset() {
    Rig.Slot sht = rig.add("sht3x", Map.of(), "temperature");
    Tap.send(rig.chips.direct(), 0x44, "21 30");
    rig.await(sht, 100 * MILLISECOND);
    assertEquals(List.of("30 93", "30 A2", "F3 2D", "24 00"), tap.writes.subList(0, 4));
    rig.assertNoViolations();
  }

  @Test
  void aResetThatIsNotAcknowledgedIsSurvived() {
    tap.unacknowledged = "30 A2";
    rig.await(rig.add("sht3x", Map.of(), "temperature"), 100 * MILLISECOND);
  }

  @Test
  void theWrongFamilyFailsAndNeverHeatsTheChip() {
    Rig.Slot sht = rig.addWithoutChip("sht3x", Map.of(), "temperature");
    rig.chips.add(new Sht4xEmulator(rig.chips, new Address(1, 0x44), rig.world));
    rig.run(5 * SECOND);
    assertEquals(Health.FAILED, sht.sensor.health());
    assertEquals(0, sht.readings);
    assertFalse(rig.chips.violations().toString().contains("heater"));
  }

  @Test
  void theEmulatorRefusesAnEarlyReadAndASecondRead() {
    rig.add("sht4x", Map.of(), "temperature");
    Board host = rig.chips.direct();
    Tap.send(host, 0x44, "89");
    assertEquals("NACK", Tap.receive(host, 0x44, 6));
    assertEquals(List.of("0x44 on bus 1: addressed while a command runs"), rig.chips.violations());
    rig.now += MILLISECOND;
    assertEquals("0E D8 51 AD E0 FF FF", Tap.receive(host, 0x44, 7));
    assertEquals("NACK", Tap.receive(host, 0x44, 6));
  }

  @Test
  void theSht3xEmulatorKeepsItsStatusAndRefusesWhatAPiCannotDo() {
    rig.add("sht3x", Map.of(), "temperature");
    Board host = rig.chips.direct();
    Tap.send(host, 0x44, "F3 2D");
    rig.now += MILLISECOND;
    assertEquals("80 10 E1", Tap.receive(host, 0x44, 3));
    assertEquals(BusStatus.NACK, Tap.send(host, 0x44, "2C 06"));
    Tap.send(host, 0x44, "21 30");
    assertEquals(BusStatus.NACK, Tap.send(host, 0x44, "30 A2"));
    assertEquals(2, rig.chips.violations().size());
  }

  @Test
  void wrongSettingsAreNamed() {
    assertEquals(
        List.of(
            "measures: temp is none of [temperature, humidity]",
            "address: this chip cannot be at 0x2C: write one of 0x44, 0x45"),
        rig.problems("sht3x", Map.of("address", 44), "temp"));
    assertTrue(rig.problems("sht4x", Map.of()).get(0).contains("uses address 0x44 on bus 1"));
    assertEquals(List.of(), rig.problems("sht4x", Map.of("bus", 3)));
  }
}
