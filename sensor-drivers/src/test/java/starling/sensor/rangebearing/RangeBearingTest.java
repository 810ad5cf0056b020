package starling.sensor.rangebearing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.sensor.Channel;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.Health;
import starling.sensor.Rig;
import starling.sensor.Sample;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorCounter;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.Tap;
import starling.sensor.emulation.EmulatedChip;
import starling.sensor.mpu6050.Mpu6050Emulator;
import starling.testkit.Allocation;

class RangeBearingTest {
  private static final Map<String, ?> TOF = Map.of("driver", "vl53l0x");
  private static final Map<String, ?> RECORDED = Map.of("driver", "recorded");

  private final Map<String, Double> row = new HashMap<>();
  private Rig rig = rig(100);

  /** Stands in for the runtime's driver of logs: its channels are the entries of {@link #row}. */
  private record Columns(Map<String, Double> row, String column) implements Driver, SensorSetup {
    @Override
    public String name() {
      return "recorded";
    }

    @Override
    public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
      return new Columns(row, channels.get(0));
    }

    @Override
    public List<Channel> channels() {
      return List.of(new Channel(column, "", 0));
    }

    @Override
    public Sensor open(SensorContext context) {
      return (step, nowNanos, out) -> {
        if (row.containsKey(column)) {
          out.set(0, row.get(column));
        }
      };
    }
  }

  private Rig rig(long periodMillis) {
    Rig made = new Rig(periodMillis * MILLISECOND);
    made.position = new double[] {0.1, -0.7};
    made.drivers.add(new Columns(row, ""));
    return made;
  }

  private Rig.Slot add(Map<String, ?> keys) {
    return rig.add("range-bearing", keys, "x", "y");
  }

  private Rig.Slot addTracker(double heading) {
    return add(Map.of("range", TOF, "bearing", Map.of("driver", "mpu6050", "heading", heading)));
  }

  /** The bearing's error in degrees, against the target in the middle of the step. */
  private double bearingError(Rig.Slot slot) {
    long middle = rig.now - rig.periodNanos() / 2;
    double truth =
        Math.atan2(rig.world.value("y", middle) + 0.7, rig.world.value("x", middle) - 0.1);
    return Math.toDegrees(Math.atan2(slot.sample.value(1) + 0.7, slot.value() - 0.1) - truth);
  }

  /** The standard deviation across the line of sight, in degrees. */
  private static double bearingSd(Rig.Slot slot) {
    Sample s = slot.sample;
    double across = s.covariance(0, 0) + s.covariance(1, 1) - 0.016 * 0.016;
    return Math.toDegrees(Math.sqrt(across) / Math.hypot(s.value(0) - 0.1, s.value(1) + 0.7));
  }

  @Test
  void aSightingHasTheRotatedCovariance() {
    row.putAll(Map.of("range", 2.0, "bearing", 30.0));
    Rig.Slot slot =
        rig.add(
            "range-bearing",
            Map.of(
                "range", Map.of("driver", "recorded", "noise", 0.1),
                "bearing", Map.of("driver", "recorded", "noise", Math.toDegrees(0.01))),
            "y",
            "x");
    rig.step();
    assertEquals(-0.7 + 1, slot.sample.value(0), 1e-12);
    assertEquals(0.1 + Math.sqrt(3), slot.sample.value(1), 1e-12);
    assertEquals(0.25 * 0.01 + 0.75 * 0.0004, slot.sample.covariance(0, 0), 1e-12);
    assertEquals(0.75 * 0.01 + 0.25 * 0.0004, slot.sample.covariance(1, 1), 1e-12);
    assertEquals(Math.sqrt(3) / 4 * 0.0096, slot.sample.covariance(0, 1), 1e-12);
  }

  @Test
  void takesAMovingObserversPoseFromColumns() {
    row.putAll(Map.of("mm", 3080.0, "bearing", 0.5, "yaw", Math.PI - 0.5, "x", 5.0, "north", 6.0));
    rig.position = new double[0];
    Rig.Slot slot =
        add(
            Map.of(
                "range",
                    Map.of("driver", "recorded", "channel", "mm", "scale", 1e-3, "offset", -0.08),
                "bearing", Map.of("driver", "recorded", "unit", "radians"),
                "heading", Map.of("driver", "recorded", "channel", "yaw", "unit", "radians"),
                "x", RECORDED,
                "y", Map.of("driver", "recorded", "channel", "north")));
    rig.step();
    assertEquals(2, slot.sample.value(0), 1e-12);
    assertEquals(6, slot.sample.value(1), 1e-12);
    row.remove("yaw");
    rig.step();
    assertFalse(slot.sample.has(0));
    assertEquals(0, slot.sensor.count(SensorCounter.INVALID_SAMPLES));
  }

  @Test
  void takesAFixedAngleBareOrWithItsNoise() {
    row.put("range", 1.0);
    Rig.Slot bare = add(Map.of("range", RECORDED, "bearing", 90));
    Rig.Slot table =
        add(Map.of("range", RECORDED, "bearing", Map.of("angle", 60, "noise", 2), "heading", 30));
    rig.step();
    assertEquals(0.3, bare.sample.value(1), 1e-12);
    assertEquals(0.3, table.sample.value(1), 1e-12);
    assertEquals(7, bearingSd(bare), 1e-9);
    assertEquals(2, bearingSd(table), 1e-9);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -1, Double.NaN, Double.POSITIVE_INFINITY, 1e308})
  void anImpossibleRangeIsCountedAndDropped(double range) {
    row.put("range", range);
    Rig.Slot slot = add(Map.of("range", RECORDED, "bearing", 90));
    rig.step();
    assertFalse(slot.sample.has(0));
    assertEquals(1, slot.sensor.count(SensorCounter.INVALID_SAMPLES));
  }

  @ParameterizedTest
  @CsvSource({"90, 100, 0", "270, 100, 7000", "0, 50, 13000", "135, 250, 31000", "90, 10, 22000"})
  void tracksFromAnyHeadingWheneverItStarts(double heading, long periodMillis, long laterMillis) {
    rig = rig(periodMillis);
    rig.utcAtStartMillis += laterMillis;
    Rig.Slot slot = addTracker(heading);
    for (int start = 0; start < 2; start++) {
      rig.boot();
      for (long end = rig.now + 30 * SECOND; rig.now < end; ) {
        rig.await(slot, 4 * SECOND);
        assertEquals(0, bearingError(slot), 0.6);
        assertEquals(rig.world.value("y", rig.now), slot.sample.value(1), 0.12);
      }
    }
    rig.assertNoViolations();
  }

  @Test
  void aReversedGyroAndARangeOffsetAreEmulatedAsStated() {
    Rig.Slot slot =
        add(
            Map.of(
                "range", Map.of("driver", "vl53l0x", "offset", -0.08),
                "bearing",
                    Map.of("driver", "mpu6050", "channel", "rate_y", "heading", 45, "scale", -1)));
    rig.chips.setNoisy(false);
    rig.run(10 * SECOND);
    assertEquals(rig.world.value("x", rig.now), slot.value(), 0.005);
    assertEquals(rig.world.value("y", rig.now), slot.sample.value(1), 0.005);
  }

  @Test
  void aGapInTheGyroIsBridgedAndShowsInTheCovariance() {
    Rig.Slot slot = addTracker(90);
    EmulatedChip gyro = rig.chips.chip(Mpu6050Emulator.class);
    rig.run(10 * SECOND);
    assertEquals(0.157, bearingSd(slot), 1e-6);
    gyro.unplug();
    rig.run(3 * SECOND);
    assertFalse(slot.sample.has(0));
    assertEquals(Health.FAILED, slot.sensor.health());
    assertTrue(slot.sensor.problem().contains("0x68"));
    gyro.replug();
    rig.await(slot, 4 * SECOND);
    assertTrue(bearingSd(slot) > 1);
    assertEquals(0, bearingError(slot), bearingSd(slot));
    gyro.unplug();
    rig.run(300 * SECOND);
    gyro.replug();
    rig.run(5 * SECOND);
    assertFalse(slot.sample.has(0));
    assertTrue(slot.sensor.problem().contains("bearing is lost"));
  }

  @Test
  void theReadyPinRisesWithTheFirstRateAndStatedDriftGrows() {
    Rig.Slot slot =
        add(
            Map.of(
                "range",
                TOF,
                "bearing",
                Map.of("driver", "mpu6050", "heading", 90, "ready_pin", 5, "drift", 3)));
    rig.run(SECOND);
    assertFalse(rig.chips.isHigh(5));
    assertEquals(Health.STARTING, slot.sensor.health());
    rig.run(60 * SECOND);
    assertTrue(rig.chips.isHigh(5));
    assertEquals(3, bearingSd(slot), 0.05);
  }

  @Test
  void aReadyPinThatFailsAtFirstIsTriedAgain() {
    Tap tap = new Tap(rig);
    tap.pinsWork = false;
    Map<String, ?> gyro = Map.of("driver", "mpu6050", "heading", 90, "ready_pin", 5);
    Rig.Slot slot = rig.add("range-bearing", Map.of("range", TOF, "bearing", gyro), "x", "y");
    rig.run(5 * SECOND);
    assertTrue(slot.sensor.problem().contains("GPIO 5"));
    tap.pinsWork = true;
    rig.run(2 * SECOND);
    assertEquals(Health.OK, slot.sensor.health());
  }

  /** The bias is the mean of 100 readings with an sd of 0.032 deg/s, so it is off by 0.0032. */
  @Test
  void driftIsWhatTheNoiseOfTheBiasPredicts() {
    Rig.Slot slot = addTracker(90);
    double squares = 0;
    for (int start = 0; start < 40; start++) {
      rig.boot();
      rig.run(61 * SECOND);
      squares += Math.pow(bearingError(slot), 2) / 40;
    }
    assertEquals(0.0032 * 60, Math.sqrt(squares), 0.07);
  }

  @Test
  void allocatesNothing() {
    assertEquals(0, Allocation.recurring(this::bytesOfTracking));
  }

  private long bytesOfTracking() {
    rig = rig(100);
    Rig.Slot slot = addTracker(90);
    rig.run(5 * SECOND);
    long bytes = Allocation.bytes(() -> rig.run(30 * SECOND));
    assertTrue(slot.readings > 300);
    return bytes;
  }

  @Test
  void whatIsMissingIsNamed() {
    rig.position = new double[0];
    List<String> problems = rig.problems("range-bearing", Map.of(), "x", "z");
    assertEquals(
        List.of("range", "bearing", "measures", "driver"),
        problems.stream().map(p -> p.substring(0, p.indexOf(':'))).toList());
    problems =
        rig.problems(
            "range-bearing",
            Map.of("range", TOF, "bearing", Map.of("driver", "mpu6050"), "x", 0, "y", 0));
    assertEquals(List.of("heading: missing, as in 90"), problems);
  }
}
