package starling.radio;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.cli.Cli;
import starling.testkit.Needs;

class RadioCommandsTest {
  private static final String EUROPE = "type = 'sx1276'\nregion = 'EU868'\n";

  @TempDir Path folder;

  /** Checks a network of three, with settings parted by spaces. */
  private Cli check(String settings) {
    List<Object> words = new ArrayList<>();
    words.add("check");
    words.add(Running.network(folder, "10s", EUROPE, Collections.nCopies(3, "")));
    for (String setting : settings.split(" ", -1)) {
      words.addAll(List.of("--set", setting));
    }
    return Cli.run(words.toArray());
  }

  private static String find(String pattern, String text) {
    Matcher found = Pattern.compile(pattern, Pattern.DOTALL).matcher(text);
    assertTrue(found.find(), text);
    return found.group(1);
  }

  @Test
  void airtimePrintsEveryReferenceRowFirst() throws IOException {
    List<String> lines = Files.readAllLines(Needs.shared("hardware/lora-airtime.csv"));
    assertEquals(43, lines.size());
    for (Map<String, String> row : Cli.rows(String.join("\n", lines))) {
      Cli result =
          Cli.ok(
              "airtime",
              "--sf=" + row.get("sf"),
              "--bandwidth=" + row.get("bw_hz"),
              "--coding-rate=" + row.get("cr_denominator"),
              "--bytes=" + row.get("payload_bytes"));
      assertEquals(row.get("airtime_us"), find("(\\d+)", result.out()));
    }
  }

  @ParameterizedTest
  @CsvSource({"--sf=6, 7 to 12", "--bandwidth=125, 125000", "--coding-rate=1, 5 (for 4/5)"})
  void airtimeNamesTheRange(String flag, String range) {
    assertTrue(Cli.refused("airtime", "--bytes=12", flag).contains(range));
    assertTrue(Cli.refused("airtime", "--bytes=256").contains("1 to 255"));
  }

  /** 32 bytes at SF10 and 4/6 take 509.952 ms. */
  @Test
  void aHalfSecondFrameEverySecondIsRefusedWithTheShortestLegalPeriod() {
    String slow = "radio.spreading_factor=10 radio.coding_rate=6 network.period=";
    Cli refused = check(slow + "1s");
    assertEquals(2, refused.status());
    assertTrue(refused.err().contains("51.1 % of the time"), refused.err());
    assertTrue(refused.err().contains("shortest legal period is 5.3s"), refused.err());
    assertTrue(refused.err().contains("no radio.batch would fit"), refused.err());
    assertEquals(0, check(slow + "5.3s").status());
    assertEquals(2, check(slow + "5.2s").status());
  }

  @Test
  void theBatchThatIsNamedIsTheSmallestThatFits() {
    String slow = "radio.spreading_factor=10 radio.coding_rate=6 network.period=2s radio.batch=";
    int batch = Integer.parseInt(find("radio.batch = (\\d+)", check(slow + 1).err()));
    assertEquals(0, check(slow + batch).status());
    assertEquals(2, check(slow + (batch - 1)).status());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "radio.frequency=868.1 | 0 | 0.736 % at node 1, of a limit of 1 %",
        "radio.frequency=868100000 radio.bandwidth=125000 | 0 | 868.1 MHz, SF7, 125 kHz",
        "radio.power=20 | 0 | of a limit of 1 %",
        "radio.region=US915 | 0 | with no limit",
        "radio.region=AS923 | 0 | at 13 dBm",
        "radio.type=udp | 0 | radio.region = \"EU868\": is not used by udp",
        "radio.slots=2 | 0 | nodes 1 and 3 share slot 1",
        "radio.select_pin=8 | 0 | belong to the SPI driver",
        "radio.type=sx1262 radio.frequency=868.1 radio.hat=meshadv-pi | 0 | meshadv-pi at 4 dBm (16.15 dBm EIRP)",
        "radio.type=sx1262 radio.frequency=868.1 radio.hat=meshadv-pi radio.power=14 | 0 | not 14; the node sends at 4",
        "radio.type=sx1262 radio.frequency=868.1 radio.hat=meshadv-pi radio.antenna_gain=18 | 0 | meshadv-pi at -9 dBm",
        "radio.type=sx1262 radio.frequency=868.1 radio.hat=meshadv-pi radio.amplifier_gain=7 | 0 | meshadv-pi at 7 dBm",
        "radio.type=sx1262 radio.frequency=868.1 radio.hat=meshadv-pi node.2.radio.hat=meshadv-mini | 0 | meshadv-mini at 14 dBm",
        "radio.type=sx1262 radio.frequency=868.1 radio.hat=meshadv-pi radio.power=15 | 2 | allows up to 4 dBm",
        "radio.type=sx1262 radio.frequency=868.1 radio.hat=meshadv-pi-33s | 2 | cannot send below -9",
        "radio.type=sx1262 radio.hat=meshadv-pi-33s | 0 | at 2 dBm (29.15 dBm EIRP)",
        "radio.type=sx1262 radio.hat=meshadv-pi-33s radio.power=9 | 2 | takes up to 8 dBm",
        "radio.region=EU433 | 2 | radio.region",
        "radio.frequency=868.65 | 2 | does not lie within one band of EU868",
        "radio.frequency=915 | 2 | does not lie within one band of EU868",
        "radio.frequency=868.1 radio.power=17 | 2 | allows up to 14 dBm",
        "radio.frequency=868.1 radio.antenna_gain=20 | 2 | radio.antenna_gain",
        "radio.region=US915 radio.bandwidth=125 | 2 | only at 500 kHz",
        "radio.region=AS923 radio.spreading_factor=10 | 2 | only long enough for 24 bytes",
        "radio.region=AS923 radio.spreading_factor=9 model.order=2 estimator.rounds=1 | 2 | a round of ufir takes",
        "radio.slots=100 | 2 | 100 slots of 100ms are too short",
        "radio.hat=waveshare-sx1262 | 2 | add type = \"sx1262\"",
        "radio.irq_pin=25 | 2 | GPIO 25 cannot be both",
        "radio.type=sx1262 radio.busy_pin=-1 | 2 | radio.busy_pin",
        "radio.type=sx1262 radio.tcxo_volts=2 | 2 | 0 for a crystal",
        "radio.spreading=9 | 2 | radio.spreading is an unknown key",
        "radio.type=udp radio.ip=ipv6 | 0 | on port 7400, over IPv6"
      })
  void checkJudgesTheSettings(String settings, int status, String text) {
    Cli result = check(settings);
    assertEquals(status, result.status(), result.err());
    assertTrue((result.out() + result.err()).contains(text), result.out() + result.err());
  }

  @Test
  void theManualsExamplePrintsWhatItSays() throws IOException {
    String page = Files.readString(Needs.CHECKOUT.resolve("docs/radio.md"));
    Cli.write(folder, "network.key", "01".repeat(32));
    Path file = Cli.write(folder, "field.toml", find("```toml\n(\\[network].*?)```", page));
    String printed = Cli.ok("check", file).out();
    assertTrue(printed.contains(find("```\n(radio  .*?)```", page)), printed);
  }

  @ParameterizedTest
  @ValueSource(longs = {6 * 365 * 86_400L, -10})
  void replayNamesTheRowAtWhichTheClockJumpedAndCanJoinTheTwoParts(long seconds) {
    StringBuilder steady = new StringBuilder("time,v\n");
    StringBuilder jumped = new StringBuilder("time,v\n");
    for (int i = 0; i < 40; i++) {
      steady.append(1_600_000_000 + i).append(',').append(i % 7).append('\n');
      jumped.append(1_600_000_000 + i + (i < 20 ? 0 : seconds)).append(',').append(i % 7);
      jumped.append('\n');
    }
    Path log = Cli.write(folder, "jumped.csv", jumped.toString());
    Cli refused = Cli.run("replay", log, "--value", "v");
    assertEquals(2, refused.status());
    assertTrue(refused.err().contains("line 22") && refused.out().isEmpty(), refused.err());
    assertArrayEquals(
        Cli.ok("replay", Cli.write(folder, "steady.csv", steady.toString()), "--value", "v")
            .column("v"),
        Cli.ok("replay", log, "--value", "v", "--clock-jumps", "join").column("v"));
  }
}
