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
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Cli;
import starling.testkit.Needs;

/**
 * Runs the shipped jar on arm64 Java under qemu, through Pi4J's real linuxfs provider and native
 * library. Only the kernel's side is faked, by src/test/c/fake-i2c.c.
 */
class Arm64IT {
  private static final Path DEPLOY = Needs.CHECKOUT.resolve("deploy");
  private static final String JAR = DEPLOY.resolve("target/starling.jar").toString();
  private static final int PATIENCE_MINUTES = 4;

  @TempDir Path folder;
  private List<String> java;

  @BeforeEach
  void buildTheFakeKernel() throws Exception {
    String usual = System.getenv("HOME") + "/.cache/starling/arm64";
    Path root = Path.of(System.getenv().getOrDefault("STARLING_ARM64", usual), "root");
    Path launcher = root.resolve("usr/lib/jvm/java-17-openjdk-arm64/bin/java");
    Needs.that(Files.exists(launcher), "an arm64 Java, which .ci/needs/arm64.sh unpacks");
    String qemu = Needs.program("qemu-aarch64-static").toString();
    String compiler = Needs.program("aarch64-linux-gnu-gcc").toString();
    String library = folder.resolve("fake-i2c.so").toString();
    String source = DEPLOY.resolve("src/test/c/fake-i2c.c").toString();
    run(List.of(compiler, "-shared", "-fPIC", "-Wall", "-Werror"), "-o", library, source);
    java =
        List.of(
            qemu,
            "-L",
            root.toString(),
            "-E",
            "LD_PRELOAD=" + library,
            launcher.toString(),
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-Djava.io.tmpdir=" + folder);
  }

  @Test
  void probeReadsAChip() throws Exception {
    Cli probe = run(java, "-jar", JAR, "probe");
    assertEquals(
        "# SHT4x, serial 249081312: ok, temperature 25 C, humidity 56.501 %",
        probe.out().lines().findFirst().orElse(""));
    assertTrue(probe.err().contains("a kernel driver owns 0x48"), probe.err());
  }

  @Test
  void eachFailureIsToldApartAndATransferAllocatesLittle() throws Exception {
    String classes = JAR + ":" + DEPLOY.resolve("target/test-classes");
    String out = run(java, "-cp", classes, RealProviderCheck.class.getName()).out();
    System.out.print(out);
    Properties results = new Properties();
    results.load(new StringReader(out));
    assertEquals("OK", results.get("chip"));
    assertEquals("ADDRESS_IN_USE", results.get("owned"));
    assertEquals("ADDRESS_IN_USE", results.get("retry"));
    assertEquals("OK", results.get("after"));
    assertEquals("NACK", results.get("absent"));
    assertEquals("NO_PERMISSION", results.get("forbidden"));
    assertEquals("NO_BUS", results.get("disabled"));
    // One of Pi4J's register reads would take over 2000.
    assertTrue(Integer.parseInt(results.getProperty("reading_bytes")) <= 200, out);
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
