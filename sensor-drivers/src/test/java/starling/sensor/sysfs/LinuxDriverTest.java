package starling.sensor.sysfs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.sensor.chip.Nanos.MILLISECOND;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import starling.sensor.Health;
import starling.sensor.MapSettings;
import starling.sensor.Rig;
import starling.sensor.Sample;
import starling.sensor.Sensor;
import starling.sensor.bus.Board;
import starling.sensor.chip.Sleeper;
import starling.sensor.pi4j.Pi4jBoard;
import starling.testkit.Needs;

/** The driver on folders laid out as the kernel's ABI documents say, and on the real clock. */
@Timeout(60)
class LinuxDriverTest {
  private static final long PERIOD = 10 * MILLISECOND;
  private static final String SERIAL = "28-0316a2795aff";
  private static final String SCRATCHPAD = "72 01 4b 46 7f ff 0e 10 57";

  @TempDir Path root;
  private final Board board = Pi4jBoard.linux();
  private final Sample sample = new Sample(1);
  private Sensor sensor;

  @AfterEach
  void stop() {
    board.close();
  }

  /** Files as "name=text", parted by spaces. Each appears whole, as an attribute does. */
  private void put(String folder, String files) throws IOException {
    for (String file : files.split(" +", -1)) {
      put(folder, file.split("=", -1)[0], file.split("=", -1)[1]);
    }
  }

  private void put(String folder, String name, String text) throws IOException {
    Path next = Files.writeString(root.resolve("next"), text + "\n");
    Files.move(
        next,
        Files.createDirectories(root.resolve(folder)).resolve(name),
        StandardCopyOption.ATOMIC_MOVE);
  }

  private void open(String device, String channel) {
    MapSettings settings = new MapSettings(Map.of("device", device));
    Rig rig = new Rig(PERIOD);
    rig.boards = chips -> board;
    rig.boot();
    sensor = new LinuxDriver(new Sysfs(root)).configure(settings, List.of(channel), rig).open(rig);
    assertEquals(List.of(), settings.problems());
  }

  private boolean step() {
    Sleeper.real().sleep(PERIOD);
    sample.clear();
    sensor.sample(0, System.nanoTime(), sample);
    return sample.has(0);
  }

  private double awaitValue() {
    for (int i = 0; !step(); i++) {
      assertTrue(i < 1000, sensor.problem());
    }
    return sample.value(0);
  }

  /** Waits for a problem, and sees that no reading comes with it. */
  private void awaitProblem(String text) {
    for (int i = 0; !sensor.problem().contains(text); i++) {
      assertTrue(i < 1000, sensor.problem());
      step();
    }
    step();
    assertFalse(step());
    assertEquals(Health.FAILED, sensor.health());
  }

  @ParameterizedTest
  @CsvSource({
    "bus/iio/devices/iio:device0, in_temp_raw=1200 in_temp_offset=-400 in_temp_scale=31.25, temperature, 25",
    "bus/iio/devices/iio:device0, in_temp_raw=1 in_temp_scale=1 in_temp_input=-5250, temperature, -5.25",
    "bus/iio/devices/iio:device0, in_temp_object_raw=15000 in_temp_offset=-13657.5 in_temp_scale=20, temperature_object, 26.85",
    "bus/iio/devices/iio:device0, in_pressure_input=100.653270000, pressure, 1006.5327",
    "bus/iio/devices/iio:device0, in_humidityrelative_input=45500, humidity, 45.5",
    "bus/iio/devices/iio:device0, in_voltage1_raw=100 in_voltage1_scale=2 in_voltage_scale=9, voltage_1, 0.2",
    "bus/iio/devices/iio:device0, in_voltage0-voltage1_raw=-100 in_voltage-voltage_scale=3 in_voltage_scale=9, voltage_0_1, -0.3",
    "bus/iio/devices/iio:device0, in_anglvel_z_raw=1000 in_anglvel_scale=0.001, rate_z, 57.29578",
    "bus/iio/devices/iio:device0, in_concentration_co2_raw=612 in_concentration_co2_scale=0.000100, co2, 612",
    "bus/iio/devices/iio:device0, in_massconcentration_pm2p5_input=7.5, pm2p5, 7.5",
    "class/hwmon/hwmon3, temp2_input=30000 temp10_input=40000, temperature, 30",
    "class/hwmon/hwmon3, in0_input=12 in1_input=5100, voltage_1, 5.1",
    "class/hwmon/hwmon3, power1_input=2500000, power, 2.5",
    "class/thermal/thermal_zone0, temp=48312, temperature, 48.312"
  })
  void givesOurUnits(String folder, String files, String channel, double value) throws IOException {
    put(folder, files + (folder.contains("thermal") ? " type=chip" : " name=chip"));
    open("chip", channel);
    assertEquals(value, awaitValue(), 1e-5);
  }

  @Test
  void aThermometersPowerOnValueFailedCrcAndZerosAreNoReadings() throws IOException {
    String folder = "bus/w1/devices/" + SERIAL;
    String answer = "%1$s : crc=57 %2$s\n%1$s t=%3$d";
    open(SERIAL, "temperature");
    awaitProblem("the kernel has no device " + SERIAL);
    put(folder, "w1_slave", answer.formatted("50 05 4b 46 7f ff 0c 10 1c", "YES", 85_000));
    awaitProblem("85 C");
    put(folder, "w1_slave", answer.formatted(SCRATCHPAD, "NO", 23_125));
    awaitProblem("CRC");
    put(folder, "w1_slave", answer.formatted("00 00 00 00 00 00 00 00 00", "YES", 0));
    awaitProblem("no temperature");
    put(folder, "w1_slave", answer.formatted(SCRATCHPAD, "YES", 23_125));
    assertEquals(23.125, awaitValue());
    assertEquals("", sensor.problem());
  }

  @Test
  void aNameSurvivesRenumberingAndIsNeverGuessed() throws IOException {
    put("class/hwmon/hwmon0", "name=lm75 temp1_input=20000");
    open("lm75", "temperature");
    assertEquals(20, awaitValue());
    put("class/hwmon/hwmon0", "name=cpu_thermal");
    awaitProblem("It has cpu_thermal");
    put("class/hwmon/hwmon1", "temp1_input=21000 name=lm75");
    assertEquals(21, awaitValue());

    put("class/hwmon/hwmon2", "temp1_input=22000 name=lm75");
    Files.createSymbolicLink(
        root.resolve("class/hwmon/hwmon2/device"), Files.createDirectory(root.resolve("1-0049")));
    open("lm75", "temperature");
    awaitProblem("lm75@1-0049");
    open("lm75@1-0049", "temperature");
    assertEquals(22, awaitValue());
  }

  @ParameterizedTest
  @CsvSource({
    "in_temp_raw=1200, has no scale",
    "temp1_input=0 temp1_fault=1, open or shorted",
    "temp=-274000, below absolute zero",
    "temp=, holds no number",
    "name=w1_slave_temp temp1_input=85000, 85 C",
    "in_pressure_input=100, has no channel temperature; it has pressure"
  })
  void whatIsNoMeasurementIsNamed(String files, String problem) throws IOException {
    put("device", files);
    open(root.resolve("device").toString(), "temperature");
    awaitProblem(problem);
  }

  @Test
  void aReadThatBlocksHoldsNobodyUp() throws Exception {
    Path pipe = Files.createDirectory(root.resolve("zone")).resolve("temp");
    assertEquals(
        0,
        new ProcessBuilder(Needs.program("mkfifo").toString(), pipe.toString()).start().waitFor());
    open(root.resolve("zone").toString(), "temperature");
    for (int i = 0; i < 5; i++) {
      assertFalse(step());
    }
    Files.writeString(pipe, "31000\n");
    assertEquals(31, awaitValue());
  }
}
