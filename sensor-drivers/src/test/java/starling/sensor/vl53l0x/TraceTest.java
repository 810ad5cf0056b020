package starling.sensor.vl53l0x;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import starling.sensor.MapSettings;
import starling.sensor.Rig;
import starling.sensor.Tap;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.I2cDevice;
import starling.sensor.chip.RegisterPort;
import starling.testkit.Needs;

/** Compares the driver with a recording of Pololu's Arduino library. */
class TraceTest {
  private final Map<String, List<String>> steps = new LinkedHashMap<>();

  @BeforeEach
  void readTrace() throws IOException {
    List<String> step = new ArrayList<>();
    for (String line : Files.readAllLines(Needs.shared("hardware/vl53l0x-trace.txt"))) {
      if (line.startsWith("# step ")) {
        step = steps.computeIfAbsent(line.substring(7), name -> new ArrayList<>());
      } else if (!line.startsWith("#") && !line.isBlank()) {
        step.add(line);
      }
    }
  }

  /** The recording itself plays the chip, so reads are compared too, and no emulator is trusted. */
  @Test
  void theSequencesReproduceTheWholeTrace() {
    Playback chip = new Playback(steps.values().stream().flatMap(List::stream).toList());
    RegisterPort registers = new RegisterPort(chip);
    Timing timing = new Timing(registers);
    Protocol protocol = new Protocol(registers, timing);
    Vl53l0xSettings settings =
        Vl53l0xSettings.read(
            new MapSettings(Map.of("timing_budget", 20 * MILLISECOND)), new Rig(SECOND));
    assertEquals(Protocol.MODEL_ID, registers.read(Register.MODEL_ID));
    Initialisation initialisation = new Initialisation(protocol, timing, settings);
    while (!initialisation.isDone()) {
      initialisation.advance(0);
    }
    assertEquals("", initialisation.problem());
    assertTrue(timing.setBudget(33_000) && timing.setBudget(200_000));
    protocol.start(true);
    assertEquals(4, protocol.interruptStatus());
    assertEquals(500, RegisterPort.word(protocol.collect(), 10));
    protocol.stop();
    protocol.start(false);
    // The library polls the start bit as well; the sample flag says all that the driver needs.
    assertEquals("R 00 -> 00", chip.lines.remove());
    assertEquals(4, protocol.interruptStatus());
    assertEquals(1234, RegisterPort.word(protocol.collect(), 10));
    assertEquals(List.of(), List.copyOf(chip.lines));
  }

  @ParameterizedTest
  @ValueSource(ints = {20_000, 33_000, 200_000})
  void theSensorWritesExactlyWhatTheTraceDoes(int budgetMicros) {
    assertWrites(
        Map.of("timing_budget", budgetMicros * 1000L),
        "init()",
        "setMeasurementTimingBudget(" + budgetMicros + ")",
        "startContinuous()",
        "readRangeContinuousMillimeters()");
  }

  @Test
  void soDoesASingleShot() {
    assertWrites(
        Map.of("mode", "single"),
        "init()",
        "setMeasurementTimingBudget(33000)",
        "readRangeSingleMillimeters()");
  }

  private void assertWrites(Map<String, ?> keys, String... stepNames) {
    Rig rig = new Rig(SECOND);
    Tap tap = new Tap(rig);
    rig.await(rig.add("vl53l0x", keys, "range"), SECOND);
    List<String> expected =
        Stream.of(stepNames)
            .flatMap(name -> steps.get(name).stream())
            .filter(line -> line.startsWith("W "))
            .map(line -> line.substring(2))
            .toList();
    assertTrue(expected.size() > 130);
    assertEquals(
        expected,
        tap.writes.stream().filter(write -> write.length() > 2).limit(expected.size()).toList());
  }

  private static final class Playback implements I2cDevice {
    final Deque<String> lines;
    private String index = "";

    Playback(List<String> lines) {
      this.lines = new ArrayDeque<>(lines);
    }

    @Override
    public BusStatus write(byte[] data, int length) {
      index = Tap.HEX.formatHex(data, 0, length);
      if (length > 1) {
        assertEquals(lines.remove(), "W " + index);
      }
      return BusStatus.OK;
    }

    /** Where the library reads the range alone, the driver reads the block that ends in it. */
    @Override
    public BusStatus read(byte[] into, int length) {
      boolean block = index.equals("14");
      String line = lines.remove();
      assertEquals(line.substring(0, 8), "R " + (block ? "1E" : index) + " -> ");
      byte[] bytes = Tap.HEX.parseHex(line.substring(8));
      assertEquals(bytes.length, block ? length - 10 : length);
      System.arraycopy(bytes, 0, into, length - bytes.length, bytes.length);
      return BusStatus.OK;
    }
  }
}
