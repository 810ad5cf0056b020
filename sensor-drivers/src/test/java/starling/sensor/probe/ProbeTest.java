package starling.sensor.probe;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import starling.sensor.Rig;
import starling.sensor.Tap;
import starling.sensor.bus.Board;
import starling.sensor.chip.Sleeper;
import starling.sensor.driver.Drivers;
import starling.sensor.emulation.Fault;
import starling.sensor.mpu6050.Mpu6050Emulator;
import starling.sensor.pi4j.Pi4jBoard;

class ProbeTest {
  private final Rig rig = new Rig(SECOND);
  private final Sleeper sleeper = nanos -> rig.now += nanos;

  private Scan scan(Board board) {
    return Scan.of(board, 1, Drivers.all(), sleeper);
  }

  private SelfTest test(FoundChip chip, Board board) {
    return SelfTest.run(chip.setup(SelfTest.PERIOD_NANOS), board, sleeper, SECOND);
  }

  @Test
  void findsAndReadsEveryChipEvenAsANodeLeftThem() {
    List<String> drivers =
        List.of("sht4x", "sht3x", "sgp30", "scd4x", "vl53l0x", "mpu6050", "ads1115");
    Map<String, Integer> moved = Map.of("sht3x", 0x45, "vl53l0x", 0x31, "ads1115", 0x4B);
    for (String driver : drivers) {
      rig.add(driver, moved.containsKey(driver) ? Map.of("address", moved.get(driver)) : Map.of());
    }
    rig.boot();
    rig.run(10 * SECOND);
    rig.now += SECOND;
    try (Board board = Pi4jBoard.emulated(rig.chips)) {
      Scan scan = scan(board);
      assertEquals(drivers, scan.chips().stream().map(chip -> chip.driver().name()).toList());
      assertEquals(List.of(), scan.remarks());
      for (FoundChip chip : scan.chips()) {
        SelfTest result = test(chip, board);
        assertEquals(List.of(), result.failures());
        double truth = rig.world.value(chip.driver().mainChannels().get(0), rig.now);
        assertEquals(truth, result.values()[0], 0.3 + 0.05 * Math.abs(truth), chip.description());
      }
    }
    assertEquals(
        List.of("0x45 on bus 1: a write of 1 bytes is no command of this chip"),
        rig.chips.violations());
  }

  @Test
  void aStrangerIsNamedAndNotWrittenTo() {
    Tap tap = new Tap(rig);
    rig.add("mpu6050", Map.of());
    rig.chips.chip(Mpu6050Emulator.class).setId(0);
    rig.boot();
    Scan scan = scan(rig.board());
    assertEquals(List.of(), scan.chips());
    assertTrue(scan.remarks().get(0).contains("address 0x68 on bus 1"));
    assertEquals(List.of("75"), tap.writes);
  }

  @Test
  void oneBadCrcFailsTheSelfTest() {
    rig.add("sht4x", Map.of());
    Board board = rig.chips.direct();
    FoundChip chip = scan(board).chips().get(0);
    rig.chips.chips().get(0).inject(Fault.BAD_CRC, 1);
    assertTrue(test(chip, board).failures().contains("crc errors: 1"));
  }

  @Test
  void aRangerWithNothingInSightPasses() {
    rig.truth.put("range", 5.0);
    rig.add("vl53l0x", Map.of());
    Board board = rig.chips.direct();
    SelfTest result = test(scan(board).chips().get(0), board);
    assertTrue(result.passed());
    assertFalse(result.readings() > 0);
  }
}
