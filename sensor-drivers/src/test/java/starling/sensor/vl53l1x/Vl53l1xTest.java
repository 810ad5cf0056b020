package starling.sensor.vl53l1x;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import starling.sensor.Health;
import starling.sensor.Rig;
import starling.sensor.SensorCounter;
import starling.sensor.emulation.EmulatedChip;

class Vl53l1xTest {
  private final Rig rig = new Rig(300 * MILLISECOND);

  @Test
  void theFirstSampleIsLeftOutAndNothingInSightIsNoFault() {
    rig.truth.put("range", 3.8);
    Rig.Slot slot = rig.add("vl53l1x", Map.of(), "range", "range_status");
    assertEquals(3.8, rig.await(slot, 2 * SECOND), 0.05);
    rig.truth.put("range", Double.NaN);
    rig.run(60 * SECOND);
    assertFalse(slot.sample.has(0));
    assertEquals(4, slot.sample.value(1));
    assertEquals(Health.OK, slot.sensor.health());
    assertEquals(0, slot.sensor.count(SensorCounter.RESTARTS));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void withoutXshutItIsFoundWhateverASoftResetDoesToItsAddress(boolean outlives) {
    Rig.Slot slot = rig.add("vl53l1x", Map.of("address", 0x31), "range");
    rig.chips.chip(Vl53l1xEmulator.class).setAddressOutlivesSoftReset(outlives);
    for (int boot = 0; boot < 3; boot++) {
      rig.boot();
      rig.await(slot, 2 * SECOND);
      assertEquals(0, slot.sensor.count(SensorCounter.RESTARTS));
    }
    rig.assertNoViolations();
  }

  @Test
  void rangersOfBothKindsShareABusThroughADipInItsSupply() {
    List<Rig.Slot> slots =
        List.of(
            rig.add("vl53l1x", Map.of("xshut", 17, "address", 0x30), "range"),
            rig.add("vl53l0x", Map.of("xshut", 27, "address", 0x31), "range"),
            rig.add("vl53l1x", Map.of("xshut", 22, "address", 0x32), "range"));
    rig.truth.put("range", 0.5);
    for (int dip = 0; dip < 2; dip++) {
      rig.run(5 * SECOND);
      slots.forEach(slot -> assertEquals(0.5, slot.value(), 0.03));
      rig.chips.chips().forEach(EmulatedChip::losePower);
    }
    rig.assertNoViolations();
  }

  @Test
  void aBudgetWithNoPublishedTimeoutsIsRefused() {
    List<String> problems =
        rig.problems("vl53l1x", Map.of("timing_budget", 70 * MILLISECOND), "range");
    assertTrue(problems.get(0).contains("[33, 50, 100, 200, 500]"), problems.toString());
  }
}
