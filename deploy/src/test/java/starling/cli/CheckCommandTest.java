package starling.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckCommandTest {
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void init() {
    file = folder.resolve("network.toml");
    Cli.ok("init", file);
  }

  @Test
  void initWritesASoundFileAndAPrivateKeyAndNeverOverwrites() throws IOException {
    Path key = folder.resolve("network.key");
    String secret = Files.readString(key).strip();
    assertTrue(secret.matches("[0-9a-f]{64}"));
    assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(key)));
    Cli check = Cli.ok("check", file);
    assertEquals("", check.err());
    assertTrue(check.out().contains("kB a node"));
    assertFalse(check.out().contains(secret));
    assertTrue(Cli.refused("init", file).contains("already exists"));
    assertEquals(secret, Files.readString(key).strip());
  }

  @Test
  void everyMistakeIsNamedWithItsLineValueAndFix() {
    Path bad =
        Cli.write(
            folder,
            "bad.toml",
            """
            [network]
            period = 1
            [model]
            axes = ["temperature"]
            [estimator]
            horizn = 30
            [[node]]
            id = 1
            neighbours = [7]
              [[node.sensor]]
              driver = "sht4"
              measures = { temperatur = "temperature" }
            """);
    List<String> lines = Cli.refused("check", bad).lines().toList();
    List<String> expected =
        List.of(
            ":2: network.period = 1: needs a unit",
            ":6: estimator.horizn is an unknown key; did you mean \"horizon\"?",
            ":9: node.neighbours = [7]: there is no node 7",
            ":11: node.sensor.driver = \"sht4\": did you mean \"sht4x\"?",
            "did you mean \"temperature\"?");
    assertEquals(expected.size(), lines.size(), lines.toString());
    for (int i = 0; i < lines.size(); i++) {
      assertTrue(lines.get(i).contains(expected.get(i)), lines.get(i));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "model.axes=[temperature,humidity] | no sensor measures \"humidity\"",
        "node.2.id=1 | is used twice",
        "estimator.horizon=1 | estimator.horizon",
        "estimator.type=kalman | model.process_noise",
        "estimator.type=kalman | node.sensor.noise",
        "network.key_file=absent.key | absent.key",
        "horizon=3 | table.key=value"
      })
  void refuses(String setting, String reason) {
    String message = Cli.refused("check", file, "--set", setting);
    assertTrue(message.contains(reason), message);
  }

  @Test
  void warnsOfANetworkInPieces() {
    Cli check = Cli.ok("check", file, "--set", "node.neighbours=[]");
    assertTrue(check.err().contains("not connected") && check.out().contains("3 separate groups"));
  }

  @Test
  void aUsersMistakeGetsNoStackTrace() {
    for (Object[] command :
        new Object[][] {
          {"check", folder.resolve("none.toml")},
          {"check", folder},
          {"run", file, "--node", 9},
          {"chek"}
        }) {
      assertFalse(Cli.refused(command).contains("\tat "));
    }
  }
}
