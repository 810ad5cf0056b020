package starling.hardware;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Cli;
import starling.testkit.Needs;

/** {@code doctor} on a folder laid out as a Pi is. PackageIT has it ask a running service. */
class DoctorTest {
  private static final String CLOCK = "sys/bus/i2c/devices/i2c-1/of_node/clock-frequency";

  @TempDir Path root;

  private void put(String name, String bytes, String mode) throws IOException {
    Path file = root.resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, bytes, ISO_8859_1);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(mode));
  }

  private void put(String name, String bytes) throws IOException {
    put(name, bytes, "rw-rw-rw-");
  }

  private void program(String name, String script) throws IOException {
    put("usr/bin/" + name, "#!/bin/sh\n" + script + "\n", "rwxr-xr-x");
  }

  @BeforeEach
  void layOutASoundPi() throws IOException {
    Needs.program("sh");
    put("proc/device-tree/model", "Raspberry Pi Zero 2 W Rev 1.0\0");
    put("dev/i2c-1", "");
    put(CLOCK, "\0\6\u001a\u0080");
    put("run/systemd/timesync/synchronized", "");
    put("sys/class/net/wlan0/wireless/x", "");
    put("sys/class/net/wlan0/operstate", "up\n");
    put("etc/starling/arguments", "# bench\n--node=2\n--set=node.sensor.sample_rate=500\n");
    put("etc/starling/network.key", "5a".repeat(32));
    put(
        "etc/starling/network.toml",
        """
        network = { period = '10s', key_file = 'network.key' }
        model.axes = ['v']
        [[node]]
        id = 1
        sensor = [{ driver = 'mpu6050', measures.v = 'rate_z' }]
        [[node]]
        id = 2
        sensor = [{ driver = 'mpu6050', measures.v = 'rate_z' }]
        """);
    program("iw", "echo 'Power save: off'");
    program("vcgencmd", "echo throttled=0x0");
    program("systemctl", "echo active");
    program("id", "[ $1 = -u ] && echo 1000 || echo ada adm i2c");
  }

  private static void assertSays(Cli doctor, int status, String... lines) {
    for (String line : lines) {
      assertTrue(
          Pattern.compile("(?m)^" + line.replace(" ", " +")).matcher(doctor.out()).find(),
          line + " in\n" + doctor.out());
    }
    assertEquals(status, doctor.status(), doctor.out() + doctor.err());
  }

  @Test
  void aSoundPiPassesAndWhatWasNotCheckedIsSaid() {
    assertSays(
        Cli.run("doctor", "--root", root),
        0,
        "ok board Raspberry Pi Zero 2 W",
        "ok I2C bus 1 .*20 % of 400 kHz",
        "ok supply",
        "ok groups",
        "ok Wi-Fi",
        "ok clock",
        "unchecked node",
        "0 failed, 0 with a warning, 1 not");
  }

  @Test
  void eachFaultOfTheMachineComesWithItsFix() throws IOException {
    put(CLOCK, "\0\1\u0086\u00a0");
    program("iw", "echo 'Power save: on'");
    program("vcgencmd", "echo throttled=0x50000");
    program("id", "[ $1 = -u ] && echo 1000 || echo ada");
    program("systemctl", "echo activating");
    assertSays(
        Cli.run("doctor", "--root", root),
        1,
        "FAILED I2C bus 1 .*79 % of 100 kHz: set dtparam=i2c_arm_baudrate=400000",
        "FAILED Wi-Fi .*set power_save off",
        "warning Wi-Fi nothing rejoins",
        "FAILED supply .*dipped since boot",
        "warning groups .*usermod -aG adm,i2c",
        "FAILED node .*keeps failing");
    put("dev/i2c-1", "", "rw-------");
    assertSays(Cli.run("doctor", "--root", root), 1, "FAILED I2C bus 1 .*udev rule");
    Files.delete(root.resolve("dev/i2c-1"));
    assertSays(Cli.run("doctor", "--root", root), 1, "FAILED I2C bus 1 .*dtparam=i2c_arm=on");
    put("etc/starling/network.toml", "network.period = 1");
    assertSays(Cli.run("doctor", "--root", root), 1, "FAILED file .*needs a unit", "ok board");
  }

  @Test
  void theHardwareOfAStoppedNodeIsTested() {
    Path file = root.resolve("etc/starling/network.toml");
    assertSays(
        Cli.run(
            "doctor",
            file,
            "--node=1",
            "--emulate",
            "--state",
            root,
            "--set=radio.type=sx1262",
            "--set=radio.region=EU868"),
        0,
        "ok sensor 1 mpu6050: rate_z",
        "ok radio waveshare-sx1262 answers",
        "unchecked neighbour");
  }
}
