package starling.radio.lora;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import starling.testkit.Needs;

/** Air time against Semtech's driver, and the regions' limits. */
class ModulationTest {
  @Test
  void airTimeEqualsEveryReferenceRow() throws IOException {
    List<String> lines = Files.readAllLines(Needs.shared("hardware/lora-airtime.csv"));
    assertEquals(43, lines.size());
    for (String line : lines.subList(1, lines.size())) {
      int[] row = Arrays.stream(line.split(",")).mapToInt(Integer::parseInt).toArray();
      Modulation modulation = new Modulation(row[0], row[1], row[2]);
      assertEquals(row[7] == 1, modulation.lowDataRate(), line);
      assertEquals(row[9] * 1000L, modulation.airtimeNanos(row[3]), line);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "7, 125000, 5, 12, 41216, 255",
    "9, 125000, 5, 51, 328704, 66",
    "11, 125000, 5, 12, 577536, 0",
    "11, 250000, 5, 32, 411648, 27",
    "12, 500000, 5, 255, 1927168, 30"
  })
  void airTimeAndTheLongestFrameIn400Milliseconds(
      int factor, int bandwidthHz, int rate, int bytes, long micros, int fitting) {
    Modulation modulation = new Modulation(factor, bandwidthHz, rate);
    assertEquals(micros * 1000, modulation.airtimeNanos(bytes));
    assertEquals(fitting, modulation.bytesWithin(400_000_000));
  }

  @ParameterizedTest
  @CsvSource({
    "EU868, 868100000, 125000, 14, SX1262, 0.01",
    "EU868, 869525000, 250000, 22, SX1262, 0.1",
    "EU868, 869525000, 125000, 20, SX1276, 0.01",
    "EU868, 864000000, 125000, 14, SX1276, 0.001",
    "US915, 903000000, 500000, 22, SX1262, 1",
    "AU915, 916000000, 125000, 17, SX1276, 1",
    "AS923, 923200000, 125000, 14, SX1276, 0.01"
  })
  void dutyCycles(Region region, long hertz, int bandwidthHz, int power, Chip chip, double duty) {
    ChannelSettings tuning =
        new ChannelSettings(region, hertz, new Modulation(7, bandwidthHz, 5), power, 2);
    assertEquals(duty, tuning.dutyCycle(chip));
  }

  @ParameterizedTest
  @CsvSource({
    "EU868, 868650000, 125000, 14",
    "EU868, 868000000, 125000, 14",
    "EU868, 869525000, 500000, 14",
    "EU868, 868100000, 125000, 15",
    "EU868, 915000000, 125000, 14",
    "US915, 915000000, 125000, 14",
    "US915, 902100000, 500000, 14",
    "AU915, 903000000, 500000, 14",
    "AS923, 923200000, 125000, 15"
  })
  void illegalSettingsCannotBeConstructed(Region region, long hertz, int bandwidthHz, int power) {
    Modulation modulation = new Modulation(7, bandwidthHz, 5);
    assertThrows(
        IllegalArgumentException.class,
        () -> new ChannelSettings(region, hertz, modulation, power, 2));
  }
}
