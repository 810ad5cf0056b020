package starling.hardware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import starling.cli.Cli;
import starling.testkit.Needs;
import starling.testkit.Sweep;

/**
 * Runs the shipped jar on 64-bit and 32-bit ARM under qemu, through Pi4J's real I2C provider and
 * Starling's own GPIO and SPI calls. Only the kernel's side is faked, by src/test/c.
 */
class ArmIT {
  private static final Path DEPLOY = Needs.CHECKOUT.resolve("deploy");
  private static final String JAR = DEPLOY.resolve("target/starling.jar").toString();
  private static final int PATIENCE_MINUTES = 4;

  @TempDir Path folder;

  /** The command that starts Java on the fake kernel. */
  private List<String> java(String architecture, String emulator, String triplet) throws Exception {
    Sweep.only("Java for " + architecture + " under qemu");
    String usual = System.getenv("HOME") + "/.cache/starling";
    Path root = Path.of(System.getenv().getOrDefault("STARLING_ARM", usual), architecture, "root");
    Path launcher = root.resolve("usr/lib/jvm/java-17-openjdk-" + architecture + "/bin/java");
    Needs.that(Files.exists(launcher), "an " + architecture + " Java, from .ci/needs/arm.sh");
    String qemu = Needs.program(emulator).toString();
    String compiler = Needs.program(triplet + "-gcc").toString();
    String library = folder.resolve("fake.so").toString();
    run(
        List.of(compiler, "-shared", "-fPIC", "-Wall", "-Werror", "-o", library),
        DEPLOY.resolve("src/test/c/fake-i2c.c").toString(),
        DEPLOY.resolve("src/test/c/fake-header.c").toString());
    return List.of(
        qemu,
        "-L",
        root.toString(),
        "-E",
        "LD_PRELOAD=" + library,
        launcher.toString(),
        "-XX:+UseSerialGC",
        "-XX:TieredStopAtLevel=1",
        "-Xmx64m",
        "-Djava.io.tmpdir=" + folder);
  }

  @ParameterizedTest
  @CsvSource({
    "arm64, qemu-aarch64-static, aarch64-linux-gnu",
    "armhf, qemu-arm-static, arm-linux-gnueabihf"
  })
  void busesPinsAndTheRadioWorkAndEachFailureIsToldApart(
      String architecture, String emulator, String triplet) throws Exception {
    String classes = JAR + ":" + DEPLOY.resolve("target/test-classes");
    Cli check =
        run(
            java(architecture, emulator, triplet),
            "-cp",
            classes,
            RealProviderCheck.class.getName());
    String out = check.out();
    System.out.print(out);
    Properties results = new Properties();
    results.load(new StringReader(out));
    assertEquals(
        "0 # SHT4x, serial 249081312: ok, temperature 25 C, humidity 56.501 %",
        results.get("probe"));
    assertTrue(check.err().contains("a kernel driver owns 0x48"), check.err());
    assertEquals("OK", results.get("chip"));
    assertEquals("ADDRESS_IN_USE", results.get("owned"));
    assertEquals("ADDRESS_IN_USE", results.get("retry"));
    assertEquals("OK", results.get("after"));
    assertEquals("NACK", results.get("absent"));
    assertEquals("NO_PERMISSION", results.get("forbidden"));
    assertEquals("NO_BUS", results.get("disabled"));
    // One of Pi4J's register reads would take over 2000.
    assertTrue(Integer.parseInt(results.getProperty("reading_bytes")) <= 200, out);
    assertEquals("HUNG", results.get("hung"));

    assertTrue(out.contains("pin_early=false no permission to use /dev/gpiochip4"), out);
    assertEquals("true", results.get("pin_later"));
    assertTrue(out.contains("pin_held=false GPIO 26 is held by another program"), out);

    assertTrue(out.contains("radio_absent=there is no /dev/spidev0.1"), out);
    assertEquals("0", results.get("radio"));
    assertTrue(check.err().contains("sent hello"), check.err());
    assertEquals("0", results.get("radio_threads"));
    assertEquals("0", results.get("radio_bytes"));
  }

  /** Runs a program that must succeed. */
  private Cli run(List<String> program, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(program);
    command.addAll(List.of(arguments));
    Path out = folder.resolve("out");
    Path err = folder.resolve("err");
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertTrue(process.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES), "hung: " + command);
    } finally {
      process.destroyForcibly();
    }
    Cli result = new Cli(process.exitValue(), Files.readString(out), Files.readString(err));
    assertEquals(0, result.status(), result.out() + result.err());
    assertFalse(result.err().contains("stray write"), result.err());
    return result;
  }
}
