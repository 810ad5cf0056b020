package starling.hardware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import starling.cli.Cli;
import starling.config.NetworkReader;

/** What {@code check} says of a node's pins and buses. */
class ClaimsTest {
  private static final String HAT = "type = 'sx1262', region = 'EU868', hat = 'meshadv-pi'";
  private static final String GYRO =
      "{ driver = 'mpu6050', sample_rate = 500, measures.v = 'rate_z' }";

  @TempDir Path folder;

  private Path file(String radio, String sensors) {
    String text =
        "network.period = '10s'\nmodel.axes = ['v']\nradio = { %s }\n[[node]]\nid = 1\nsensor = [%s]\n";
    return Cli.write(folder, "network.toml", text.formatted(radio, sensors));
  }

  private static String ranger(int address, int pin) {
    return "{ driver = 'vl53l0x', address = %d, xshut = %d, measures.v = 'range' }"
        .formatted(address, pin);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "20 | | GPIO 20 cannot be both the radio's busy_pin (meshadv-pi) and sensor 2's xshut",
        "10 | | GPIO 10 cannot be both the radio's SPI bus 0 and sensor 2's xshut",
        "7 | | GPIO 7 cannot be both SPI bus 0",
        "27 | | GPIO 27 cannot be both sensor 1's xshut and sensor 2's xshut",
        "5 | , reset_pin = 3 | GPIO 3 cannot be both I2C bus 1 and the radio's reset_pin",
        "5 | , spi_bus = 1 | GPIO 21 cannot be both the radio's SPI bus 1 and the radio's select_pin"
      })
  void aClashNamesBothUsers(int pin, String radio, String text) {
    Path file = file(HAT + (radio == null ? "" : radio), ranger(48, 27) + "," + ranger(49, pin));
    String said = Cli.refused("check", file);
    assertTrue(said.contains(text), said);
  }

  @Test
  void aPinOfAnIdleSpiBusIsRefusedByCheckButStopsNoNode() {
    Path file = file("", ranger(48, 10));
    assertTrue(Cli.refused("check", file).contains("GPIO 10 cannot be both SPI bus 0"));
    List<String> notes = new ArrayList<>();
    new NetworkReader(notes::add).read(file, List.of());
    assertEquals(1, notes.size());
    assertEquals("", Cli.ok("check", file(HAT, ranger(48, 17))).err());
  }

  @Test
  void aBusyBusGetsAFasterClockIfEveryChipAllowsIt() {
    Cli alone = Cli.ok("check", file("", GYRO));
    assertTrue(
        alone
            .out()
            .contains("79 % of 100 kHz at node 1, so it needs a faster clock: 20 % of 400 kHz"),
        alone.out());
    assertEquals("", alone.err());
    Cli held = Cli.ok("check", file("", GYRO + ", { driver = 'scd4x', measures.v = 'co2' }"));
    assertTrue(
        held.err().contains("79 % of 100 kHz") && held.err().contains("not allow 400"), held.err());
  }
}
