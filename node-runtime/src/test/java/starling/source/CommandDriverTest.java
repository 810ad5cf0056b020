package starling.source;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import starling.config.NetworkReader;
import starling.sensor.Health;
import starling.sensor.Sample;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorCounter;
import starling.sensor.SensorSetup;
import starling.sensor.bus.Board;
import starling.sensor.chip.Sleeper;
import starling.sensor.pi4j.Pi4jBoard;
import starling.settings.Document;
import starling.testkit.Eventually;
import starling.testkit.Needs;

/** The driver on real programs. */
@Timeout(60)
class CommandDriverTest {
  private static final long PERIOD = 20_000_000;

  @TempDir Path folder;
  private final Board board = Pi4jBoard.linux();
  private final Sample sample = new Sample(1);
  private Sensor sensor;

  @AfterEach
  void stop() {
    board.close();
  }

  private void start(String script, String more) throws IOException {
    Needs.program("sh");
    Files.writeString(folder.resolve("read.sh"), script);
    String file =
        "network.period = '20ms'\nmodel.axes = ['t']\n%s\n[[node]]\nid = 1\n[[node.sensor]]\ndriver = 'command'\ncommand = ['sh', 'read.sh', '$HOME; x']\nmeasures.t = 't'\n%s";
    boolean ofModel = more.startsWith("model");
    Document document =
        Document.parse("test", folder, file.formatted(ofModel ? more : "", ofModel ? "" : more));
    SensorSetup setup =
        new NetworkReader(note -> {}).read(document).node(1).sensors().get(0).setup();
    assertEquals(Set.of("read.sh"), document.files().keySet());
    sensor =
        setup.open(
            new SensorContext() {
              @Override
              public Board board() {
                return board;
              }

              @Override
              public AtomicLongArray memory(String name, int length) {
                return new AtomicLongArray(length);
              }

              @Override
              public long utcMillis() {
                return 0;
              }
            });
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

  @Test
  void aProgramThatEndsWellIsRunAtEachStepWithItsArgumentsAsWritten() throws IOException {
    start("printf t=${#1}", "");
    for (int i = 0; i < 3; i++) {
      assertEquals(8, awaitValue());
    }
    assertEquals(0, sensor.count(SensorCounter.RESTARTS));
  }

  @ParameterizedTest
  @CsvSource({"'', 180", "model.angles = ['t'], 1"})
  void valuesAreAveragedUnlessTheyAreAngles(String model, double value) throws Exception {
    start("printf 't=359\\r\\nt=1\\r\\nt=end\\r\\n'; exec sleep 60", model);
    // The last line is no number, so its count shows that both values have been read.
    Eventually.holds(() -> assertEquals(1, sensor.count(SensorCounter.INVALID_SAMPLES)));
    assertEquals(value, awaitValue());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "printf t=2; echo no port >&2; exit 3 | ended with status 3; its last words were: no port",
        "echo temperature=2 | ended without a value; its last words were: temperature=2",
        "printf t=1%05000d 0; echo | a line of over 4096 bytes",
        "exec yes x | lines a second",
        "exec cat /dev/zero | lines a second",
        "echo t=1,5; echo t=1,5; echo t=1,5; exec sleep 60 | not as a number"
      })
  void aFailureIsNamedGivesNoReadingAndIsRecoveredFrom(String script, String problem)
      throws IOException {
    start(
        "[ ! -e mended ] || { echo t=7; exec sleep 60; }\n" + script,
        script.contains("sleep") ? "timeout = '300ms'" : "");
    for (int i = 0; !sensor.problem().contains(problem); i++) {
      assertFalse(step());
      assertTrue(i < 1000, sensor.problem());
    }
    assertEquals(Health.FAILED, sensor.health());
    Files.createFile(folder.resolve("mended"));
    assertEquals(7, awaitValue());
    assertTrue(sensor.count(SensorCounter.RESTARTS) > 0);
  }

  @Test
  void theProgramAndItsChildrenStopWithTheNode() throws Exception {
    start("(trap '' TERM; exec sleep 90) & echo $$ $! >pids; echo t=1; wait", "");
    awaitValue();
    List<ProcessHandle> family =
        Stream.of(Files.readString(folder.resolve("pids")).strip().split(" ", -1))
            .map(pid -> ProcessHandle.of(Long.parseLong(pid)).orElseThrow())
            .toList();
    board.close();
    for (ProcessHandle each : family) {
      // One that has ended, but that init has not yet collected, has no command.
      Eventually.holds(() -> assertFalse(each.isAlive() && each.info().command().isPresent()));
    }
  }
}
