package starling.sensor.vl53l0x;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import starling.sensor.Rig;
import starling.sensor.SensorCounter;
import starling.sensor.Tap;
import starling.sensor.emulation.EmulatedChip;
import starling.sensor.pi4j.Pi4jBoard;

/** Three rangers on one bus, each with its own distance, so that a mix-up shows. */
class SeveralRangersTest {
  private final Rig rig = new Rig(100 * MILLISECOND);
  private final List<Rig.Slot> rangers = new ArrayList<>();

  private void wire(String lastMode) {
    for (int i = 0; i < 3; i++) {
      double metres = distance(i);
      Map<String, ?> keys =
          Map.of("address", 0x30 + i, "xshut", 17 + i, "mode", i == 2 ? lastMode : "continuous");
      Rig.Slot ranger = rig.addWithoutChip("vl53l0x", keys, "range");
      ranger.setup.emulate(rig.chips, (quantity, t) -> metres);
      rangers.add(ranger);
    }
  }

  private static double distance(int index) {
    return 0.2 + 0.3 * index;
  }

  private void runChecked(long nanos) {
    for (long end = rig.now + nanos; rig.now < end; ) {
      rig.step();
      for (int i = 0; i < rangers.size(); i++) {
        if (rangers.get(i).sample.has(0)) {
          assertEquals(distance(i), rangers.get(i).value(), 0.1);
        }
      }
    }
  }

  private void assertAllRead() {
    assertTrue(rangers.stream().allMatch(ranger -> ranger.sample.has(0)));
    rig.assertNoViolations();
  }

  @Test
  void eachGetsItsAddressThroughPi4jAtEveryStart() {
    wire("single");
    rig.boards = Pi4jBoard::emulated;
    for (int start = 0; start < 2; start++) {
      rig.boot();
      runChecked(300 * MILLISECOND);
      assertAllRead();
    }
    rig.board().close();
  }

  @Test
  void oneChipsRestartCostsTheOthersNoStep() {
    wire("continuous");
    runChecked(SECOND);
    int before = rangers.get(0).readings + rangers.get(2).readings;
    EmulatedChip middle = rig.chips.chips().get(1);
    middle.losePower();
    runChecked(2 * SECOND);
    middle.unplug();
    runChecked(2 * SECOND);
    middle.replug();
    runChecked(4 * SECOND);
    assertEquals(before + 160, rangers.get(0).readings + rangers.get(2).readings);
    assertEquals(0, rangers.get(0).sensor.count(SensorCounter.BUS_ERRORS));
    assertAllRead();
  }

  @Test
  void chipsThatLosePowerInAnyOrderNeverShareAnAddress() {
    wire("single");
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 300; round++) {
      for (EmulatedChip chip : rig.chips.chips()) {
        if (random.nextInt(3) == 0) {
          chip.losePower();
        }
      }
      runChecked(random.nextInt(1, 8) * 100L * MILLISECOND);
    }
    runChecked(8 * SECOND);
    assertAllRead();
  }

  @Test
  void anXshutThatIsNotWiredIsNamed() {
    Rig.Slot ranger = rig.addWithoutChip("vl53l0x", Map.of("address", 0x30, "xshut", 17), "range");
    rig.chips.add(new Vl53l0xEmulator(rig.chips, 1, OptionalInt.empty(), rig.world));
    rig.run(SECOND);
    assertTrue(ranger.sensor.problem().contains("XSHUT wired"));
  }

  @Test
  void aPinThatCannotBeDrivenIsNamed() {
    wire("single");
    new Tap(rig).pinsWork = false;
    rig.run(SECOND);
    assertTrue(rangers.get(1).sensor.problem().startsWith("GPIO 18 cannot be driven"));
  }

  @Test
  void settingsThatWouldCollideAreRefused() {
    wire("single");
    assertTrue(rig.problems("vl53l0x", Map.of("address", 0x40)).get(0).contains("`xshut`"));
    assertTrue(rig.problems("vl53l0x", Map.of("xshut", 5)).get(0).contains("`address`"));
    assertTrue(
        rig.problems("vl53l0x", Map.of("address", 0x41, "xshut", 17)).get(0).contains("GPIO 17"));
    assertEquals(List.of(), rig.problems("vl53l0x", Map.of("bus", 3)));
    assertEquals(1, rig.problems("vl53l0x", Map.of("bus", 3, "address", 0x30, "xshut", 6)).size());
  }
}
