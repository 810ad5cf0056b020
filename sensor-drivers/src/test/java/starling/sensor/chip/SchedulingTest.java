package starling.sensor.chip;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import starling.sensor.Rig;
import starling.sensor.SensorCounter;

/** Behaviour under a host that is late, as a Pi running a JVM often is. */
class SchedulingTest {
  @Test
  void timeMeansAddUpToTheIntegralHoweverUnevenTheReadings() {
    SplittableRandom random = new SplittableRandom(1);
    TimeMean mean = new TimeMean();
    mean.add(0, 0);
    double integral = 0;
    long lastTaken = 0;
    long now = 0;
    for (int i = 0; i <= 10_000; i++) {
      now += random.nextLong(1, 30 * MILLISECOND);
      if (random.nextBoolean() || i == 10_000) {
        mean.add(now / 1e9, now);
      }
      double value = random.nextInt(5) == 0 || i == 10_000 ? mean.take(now) : Double.NaN;
      if (!Double.isNaN(value)) {
        integral += value * (now - lastTaken) / 1e9;
        lastTaken = now;
      }
    }
    assertEquals(Math.pow(now / 1e9, 2) / 2, integral, 1e-6);
  }

  @ParameterizedTest
  @CsvSource({
    "sht4x, humidity, 100",
    "sgp30, tvoc, 1000",
    "ads1115, voltage, 100",
    "vl53l0x, range, 100"
  })
  void lateWakeUpsCostNoStep(String driver, String channel, long periodMillis) {
    SplittableRandom random = new SplittableRandom(1);
    Rig rig = new Rig(periodMillis * MILLISECOND);
    Rig.Slot slot = rig.add(driver, Map.of(), channel);
    rig.run(30 * SECOND);
    long end = rig.now;
    for (int step = 0; step < 1000; step++) {
      end += rig.periodNanos();
      while (rig.now < end) {
        long wake = Math.min(end, slot.sensor.poll(rig.now));
        rig.now = wake + (wake > rig.now + 1 ? random.nextLong(15 * MILLISECOND) : 0);
      }
      slot.sample.clear();
      slot.sensor.sample(step, rig.now, slot.sample);
      assertTrue(slot.sample.has(0), "step " + step);
    }
    rig.assertNoViolations();
  }

  @ParameterizedTest
  @CsvSource({
    "sht4x, humidity",
    "sgp30, tvoc",
    "scd4x, co2",
    "ads1115, voltage",
    "vl53l0x, range",
    "mpu6050, rate_z"
  })
  void aStalledHostIsNotBlamedOnTheChip(String driver, String channel) {
    Rig rig = new Rig(7 * MILLISECOND);
    Rig.Slot slot = rig.add(driver, Map.of(), channel);
    for (int stall = 0; stall < 40; stall++) {
      rig.run(stall * 23L * MILLISECOND + 1);
      rig.now += 20 * SECOND;
    }
    rig.await(slot, 20 * SECOND);
    assertEquals(0, slot.sensor.count(SensorCounter.TIMEOUTS));
    assertEquals(0, slot.sensor.count(SensorCounter.RESTARTS));
  }

  @Test
  void turnsGoInOrderAndAnAbandonedOneEnds() {
    FairLock turns = new FairLock();
    FairLock.Seat first = turns.newSeat();
    FairLock.Seat second = turns.newSeat();
    assertTrue(first.take(0));
    assertFalse(second.take(1));
    first.release();
    assertFalse(first.take(2));
    assertTrue(second.take(3));
    assertTrue(first.take(3 * SECOND));
  }

  @Test
  void aChipThatNeverVariedIsStuckOnlyAfterAMinute() {
    StuckDetector detector = new StuckDetector(2);
    byte[] answer = {1, 2};
    for (int second = 0; second < 70; second++) {
      assertEquals(second >= 60, detector.isStuck(answer, 2, second * SECOND));
    }
  }
}
