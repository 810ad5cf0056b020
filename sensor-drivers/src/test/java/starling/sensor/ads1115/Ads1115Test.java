package starling.sensor.ads1115;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.sensor.Health;
import starling.sensor.Rig;
import starling.sensor.SensorCounter;
import starling.sensor.Tap;
import starling.sensor.bus.Board;
import starling.sensor.emulation.Fault;

class Ads1115Test {
  private final Rig rig = new Rig(100 * MILLISECOND);
  private final Tap tap = new Tap(rig);

  private Ads1115Emulator chip() {
    return rig.chips.chip(Ads1115Emulator.class);
  }

  @ParameterizedTest
  @CsvSource({
    "0, -1, 1, 4, 0xC383",
    "0, -1, 0, 7, 0xC1E3",
    "1, -1, 0, 7, 0xD1E3",
    "0, 1, 5, 0, 0x8B03"
  })
  void buildsKnownConfigurations(int plus, int minus, int gain, int rate, int word) {
    assertEquals(word, new Input(plus, minus, gain, rate, 1).startWord());
  }

  @ParameterizedTest
  @CsvSource({
    "0, 138.92",
    "1, 69.47",
    "2, 34.75",
    "3, 17.39",
    "4, 8.71",
    "5, 4.47",
    "6, 2.37",
    "7, 1.32"
  })
  void knowsTheWorstConversionTimes(int rate, double millis) {
    assertEquals(millis, new Input(0, -1, 0, rate, 1).worstNanos() / 1e6, 0.01);
  }

  @ParameterizedTest
  @CsvSource({
    "4E 20, 4.096, 2.5",
    "4E 20, 6.144, 3.75",
    "FF FE, 4.096, -0.00025",
    "80 00, 2.048, NaN",
    "7F FF, 2.048, NaN"
  })
  void convertsKnownBytesAndDropsClippedOnes(String bytes, double fullScale, double volts) {
    tap.answers.put("00", bytes);
    Rig.Slot input = rig.add("ads1115", Map.of("full_scale", fullScale), "voltage");
    rig.step();
    assertEquals(volts, input.value(), 1e-9);
  }

  @Test
  void anInputAboveTheSupplyIsAnOverloadThoughItDoesNotClip() {
    rig.truth.put("voltage", 3.6);
    Rig.Slot input = rig.add("ads1115", Map.of("vdd", 3.3), "voltage");
    rig.run(SECOND);
    assertEquals(0, input.readings);
    assertTrue(input.sensor.problem().contains("divider"));
  }

  private List<Rig.Slot> addFourInputs() {
    List<Rig.Slot> inputs = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      double volts = 0.5 + i;
      inputs.add(rig.addWithoutChip("ads1115", Map.of("input", i), "voltage"));
      inputs.get(i).setup.emulate(rig.chips, (quantity, t) -> volts);
    }
    return inputs;
  }

  @Test
  void fourInputsShareTheConverterAndEachIsReadAtEveryStep() {
    List<Rig.Slot> inputs = addFourInputs();
    for (int step = 0; step < 100; step++) {
      rig.step();
      for (int i = 0; i < 4; i++) {
        assertEquals(0.5 + i, inputs.get(i).value(), 0.001);
      }
    }
    assertEquals(1, rig.chips.chips().size());
    rig.assertNoViolations();
  }

  @ParameterizedTest
  @ValueSource(strings = {"STUCK", "NACK", "ALL_FF", "ALL_ZERO", "NEVER_READY"})
  void noFaultPutsOneInputsValueOnAnother(Fault fault) {
    List<Rig.Slot> inputs = addFourInputs();
    for (int step = 0; step < 300; step++) {
      if (step % 10 == 5) {
        chip().inject(fault, step / 10);
      }
      rig.step();
      for (int i = 0; i < 4; i++) {
        if (inputs.get(i).sample.has(0)) {
          assertEquals(0.5 + i, inputs.get(i).value(), 0.001);
        }
      }
    }
    assertTrue(inputs.stream().allMatch(input -> input.readings > 10));
  }

  @Test
  void aFastGyroDoesNotStarveItsNeighbours() {
    Rig.Slot gyro = rig.add("adxrs649", Map.of("supply_input", 1, "sample_rate", 500), "rate_z");
    Rig.Slot first = rig.add("ads1115", Map.of("input", 2), "voltage");
    Rig.Slot second = rig.add("ads1115", Map.of("input", 3), "voltage");
    rig.run(5 * SECOND);
    assertEquals(100, first.readings + second.readings);
    assertTrue(gyro.sample.has(0));
    rig.assertNoViolations();
  }

  @ParameterizedTest
  @ValueSource(strings = {"01 40 E3", "01 50 03", "01 8B 03"})
  void aConversionLeftByAnotherProgramIsWaitedOut(String write) {
    rig.truth.put("voltage", 1.5);
    Rig.Slot input = rig.add("ads1115", Map.of("input", 2), "voltage");
    Tap.send(rig.chips.direct(), 0x48, write);
    assertEquals(1.5, rig.await(input, 200 * MILLISECOND), 0.001);
    rig.assertNoViolations();
  }

  @Test
  void aConfigurationThatReadsBackChangedIsNoReading() {
    tap.answers.put("01", "85 83");
    Rig.Slot input = rig.add("ads1115", Map.of("against", 1, "full_scale", 2.048), "voltage");
    rig.run(SECOND);
    assertEquals(0, input.readings);
  }

  @Test
  void aTimeoutIsAnErrorAndNotZeroVolts() {
    Rig.Slot input = rig.add("ads1115", Map.of(), "voltage");
    chip().inject(Fault.NEVER_READY);
    rig.run(2 * SECOND);
    assertEquals(0, input.readings);
    assertTrue(input.sensor.count(SensorCounter.TIMEOUTS) >= 3);
  }

  @Test
  void aPerfectlySteadyInputIsNotTakenForStuck() {
    rig.chips.setNoisy(false);
    Rig.Slot input = rig.add("ads1115", Map.of(), "voltage");
    rig.run(10 * SECOND);
    rig.truth.put("voltage", 2.0);
    rig.run(200 * SECOND);
    assertEquals(2100, input.readings);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void twelveBitsAreRemarkedOn(boolean twelve) {
    Rig.Slot input = rig.add("ads1115", Map.of(), "voltage");
    if (twelve) {
      chip().useTwelveBits();
    }
    rig.run(20 * SECOND);
    assertEquals(twelve, input.sensor.problem().contains("ADS1015"));
    assertEquals(rig.world.value("voltage", rig.now), input.value(), 0.003);
    assertEquals(Health.OK, input.sensor.health());
  }

  @Test
  void theEmulatorPunishesTheNominalDelay() {
    rig.add("ads1115", Map.of(), "voltage");
    Board host = rig.chips.direct();
    Tap.send(host, 0x48, "01 C3 83");
    rig.now += 8 * MILLISECOND;
    assertEquals("43 83", Tap.receive(host, 0x48, 2));
    Tap.send(host, 0x48, "00");
    assertEquals("00 00", Tap.receive(host, 0x48, 2));
    assertFalse(rig.chips.violations().isEmpty());
    rig.now += MILLISECOND;
    Tap.send(host, 0x48, "01");
    assertEquals("C3 83", Tap.receive(host, 0x48, 2));
  }

  @Test
  void wrongSettingsAreNamed() {
    List<String> problems =
        rig.problems(
            "ads1115", Map.of("input", 1, "against", 2, "full_scale", 5, "data_rate", 100));
    assertEquals(3, problems.size(), problems.toString());
    assertTrue(rig.problems("ads1115", Map.of("input", 1)).get(0).contains("another sensor"));
  }
}
