package starling.replay.log;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import starling.cli.Cli;

/** A flag that a message suggests works as it is printed, and one that does nothing is reported. */
class AdviceTest extends Logs {
  private static final Pattern ADVICE =
      Pattern.compile(
          "(?:add|[Gg]ive|or|as with|as in|such as|mark:) (--hold|--[a-z-]+ (?:'[^']*'|[^\\s)]*[^\\s).,]))");

  private Cli replay(Path log, String flags) {
    List<Object> command = new ArrayList<>(List.of("replay", log));
    command.addAll(words(flags));
    return Cli.run(command.toArray());
  }

  /** The last field has the rows that each suggested flag must give, in the message's order. */
  @ParameterizedTest
  @CsvSource(
      delimiterString = " > ",
      quoteCharacter = '`',
      textBlock =
          """
          v|1|2 > `` > 0:1 1:2
          time,v|0,1|1,-999|2,-999|3,2 > `` > 0:1 1:- 2:- 3:2
          time,v|0,-127|1,-999|2,-999|3,2 > --missing -127 > 0:- 1:- 2:- 3:2
          time\tv|0\t1,234|1\t1,235 > `` > 0:1234 1:1235 / 0:1.234 1:1.235
          date,v|01/02/2024,1|01/03/2024,2 > --period 1d > 0:1 1:2 / 0:1 29:2
          date,time,v|2024-02-05,1000,1|2024-02-05,1100,2 > --period 1h > 0:1 0:2 / 0:1 1:2
          time,v|5,1|6,2|7,3|8,4|6,5|7,6 > `` > 0:1 1:2 2:3 3:4 4:5 5:6 / 0:1 1:2 1:5 2:3 2:6 3:4
          time,v|2024-10-27 02:00,1|2024-10-27 02:30,2|2024-10-27 02:00,3|2024-10-27 02:30,4 > `` > 0:1 1:2 2:3 3:4 / 0:1 1:2 2:3 3:4
          time,v|0,1|1,2|2,3|8,4 > `` > 0:1 1:2 2:3 3:3 4:3 5:3 6:3 7:3 8:4
          time,station name,v|0,a,1|0,b,1|1,a,2|1,b,2 > `` > a@0:1 b@0:1 a@1:2 b@1:2
          time,"what, exactly",v|0,air $T,1|0,soil,60|1,air $T,2|1,soil,61 > `` > 0:1 1:2
          time,"Wind (deg, true)"|0,350|1,5|2,355 > `` > 0:350 1:5 2:355
          """)
  void eachSuggestedFlagGivesTheRightRows(String text, String flags, String expected) {
    Path log = write(text);
    String said = replay(log, flags).err();
    List<String> results = new ArrayList<>();
    for (MatchResult advice : ADVICE.matcher(said).results().toList()) {
      Cli again = replay(log, flags + " " + advice.group(1));
      assertEquals(0, again.status(), again.err());
      assertFalse(
          again.err().contains("no effect") || again.err().contains("add " + advice.group(1)),
          again.err());
      results.add(rows(open(log, flags + " " + advice.group(1))));
    }
    assertEquals(expected, String.join(" / ", results), said);
  }

  @ParameterizedTest
  @CsvSource({
    "--hold",
    "--dates day-first",
    "--zone Europe/Rome",
    "--decimal comma",
    "--clock-jumps join",
    "--missing -1",
    "--set radio.loss=0.5",
    "--set simulation.steps=5",
    "--set model.process_noise=1",
  })
  void aFlagWithNoEffectDrawsANote(String flags) {
    Path log = write("time,v|0,1|1,2|2,3");
    Cli replay = replay(log, flags);
    assertEquals(replay(log, "").out(), replay.out());
    assertTrue(
        Pattern.compile(words(flags).get(0) + ".* has no effect").matcher(replay.err()).find(),
        replay.err());
  }

  @Test
  void soDoTimeFlagsThatDoNotFitTheTimes() {
    open("time,v|2024-02-05T10:00Z,1", "--time-unit ms --zone Europe/Rome");
    assertNoted("--time-unit has no effect");
    assertNoted("--zone has no effect");
    assertRefused("time,v,w|0,1,2", "--value v --angles w", "not one of --value");
  }

  @Test
  void aNetworkFileThatDoesNotReachTheLogDrawsANote() {
    String network =
        """
        [model]
        axes = [%s]
        [[node]]
        id = %d
        [[node.sensor]]
        driver = "recorded"
        measures = { a = "a" }
        offset = 5
        """;
    Path log = write("time,v|0,1|1,1|2,1");
    String flags = "--value v --config " + folder.resolve("n.toml");
    Cli.write(folder, "n.toml", network.formatted("'a'", 1));
    Cli applied = replay(log, flags);
    assertEquals(6, applied.column("v")[2], 1e-9);
    assertFalse(applied.err().contains("no effect"), applied.err());
    Cli.write(folder, "n.toml", network.formatted("'a'", 2));
    assertTrue(replay(log, flags).err().contains("settings of node 2 have no effect"));
    Cli.write(folder, "n.toml", network.formatted("'a', 'b'", 1));
    assertTrue(replay(log, flags).err().contains("--config has no effect"));
  }
}
