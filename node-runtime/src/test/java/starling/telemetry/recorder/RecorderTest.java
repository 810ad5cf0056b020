package starling.telemetry.recorder;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.telemetry.recorder.Recording.Output.ESTIMATES;
import static starling.telemetry.recorder.Recording.Output.REPLAY;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import starling.fusion.EstimatorType;
import starling.fusion.registry.Estimators;
import starling.input.BadInputException;
import starling.telemetry.recorder.Flight.Played;
import starling.testkit.Sweep;

/** A replay is compared with the rows that the node itself published, as text at full precision. */
class RecorderTest {
  @TempDir Path folder;

  /** A disk that can be stalled or filled, and notes how long its file was at each flush. */
  private static final class Disk implements RecordingStore {
    final Semaphore turning = new Semaphore(1);
    final List<Long> flushedBytes = new ArrayList<>();
    volatile boolean full;
    private RecordingStore real;
    private long bytes;

    RecordingStore around(RecordingStore store) {
      real = store;
      return this;
    }

    @Override
    public void startFile() throws IOException {
      real.startFile();
    }

    @Override
    public void append(ByteBuffer... parts) throws IOException {
      turning.acquireUninterruptibly();
      turning.release();
      if (full) {
        real.append(parts[0]);
        throw new IOException("No space left on device");
      }
      bytes += Arrays.stream(parts).mapToLong(ByteBuffer::remaining).sum();
      real.append(parts);
    }

    @Override
    public void flush() {
      flushedBytes.add(bytes);
    }

    @Override
    public void close() throws IOException {
      real.close();
    }
  }

  private final Disk disk = new Disk();

  static Stream<String> estimators() {
    return Estimators.all().stream().map(EstimatorType::name);
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void eachFileReplaysBitForBitByItself(String estimator) throws IOException {
    Flight flight =
        new Flight(folder, disk::around, "estimator.type=" + estimator, "estimator.horizon=20");
    // Each failure of the disk starts a file, and so a checkpoint.
    flight.run(60);
    disk.full = true;
    flight.run(5);
    disk.full = false;
    flight.run(85);
    flight.land();

    List<Path> files = flight.files();
    Played first = Flight.play(files.get(0), REPLAY);
    assertEquals(flight.rows.subList(0, 56), first.rows(), first.notes());
    Played last = Flight.play(files.get(files.size() - 1), REPLAY);
    assertTrue(last.rows().size() > 70 && last.rows().size() < 90, last.notes());
    assertEquals(flight.rows.subList(150 - last.rows().size(), 150), last.rows(), last.notes());
    assertTrue(last.rows().stream().anyMatch(row -> row.contains(",ok,")), last.rows().get(0));
    assertTrue(last.notes().contains("match the node's estimates bit for bit"), last.notes());
    Played all = Flight.play(folder, REPLAY);
    assertEquals(150 - flight.recorder.state().lostSteps(), all.rows().size());
    assertEquals("", flight.recorder.state().problem());
  }

  @Test
  void rotationKeepsTheBoundAndTheNewestStepsStayExact() throws IOException {
    Flight flight = new Flight(folder, disk::around, "recorder.megabytes=2");
    flight.run(4000);
    flight.land();

    long bytes = flight.files().stream().mapToLong(file -> file.toFile().length()).sum();
    assertTrue(bytes <= 2_000_000 && bytes > 1_400_000, bytes + " bytes");
    Played played = Flight.play(folder, REPLAY);
    int kept = played.rows().size();
    assertTrue(kept > 500 && kept < 4000, kept + " steps");
    assertEquals(flight.rows.subList(4000 - kept, 4000), played.rows(), played.notes());
    assertEquals(played.rows(), Flight.play(folder, ESTIMATES).rows());
    assertTrue(played.notes().contains("the " + (4000 - kept) + " steps before it are not here"));
  }

  @Test
  void aJumpOfNetworkTimeIsReplayed() throws IOException {
    Flight flight = new Flight(folder, disk::around);
    flight.run(30);
    flight.virtual.hosts().get(1).setWallClock(86_400_400_000_000L, false);
    flight.virtual.hosts().get(1).boot();
    flight.run(30);
    flight.land();
    assertEquals(flight.rows, Flight.play(folder, REPLAY).rows());
    String events = Flight.play(folder, Recording.Output.EVENTS).rows().toString();
    assertTrue(events.contains("adopted a neighbour's network time"), events);
  }

  @Test
  void aStalledDiskCostsNoStepAndReplayIsExactAgainAfterTheGap() throws IOException {
    Flight flight = new Flight(folder, disk::around);
    flight.run(20);
    disk.turning.acquireUninterruptibly();
    flight.race(1000);
    assertEquals(1020, flight.rows.size());
    assertTrue(flight.recorder.state().problem().contains("does not keep up"));
    disk.turning.release();
    flight.awaitDisk();
    flight.run(50);
    flight.land();

    Played played = Flight.play(folder, REPLAY);
    long lost = flight.recorder.state().lostSteps();
    assertTrue(lost > 500 && lost < 950, lost + " lost");
    assertEquals(1070 - lost, played.rows().size());
    assertTrue(flight.rows.containsAll(played.rows()), played.notes());
    assertEquals(flight.rows.get(1069), played.rows().get(played.rows().size() - 1));
    assertTrue(played.notes().contains("the " + lost + " steps before it"), played.notes());
  }

  private byte[] shortRecording(List<String> rows) throws IOException {
    Flight flight = new Flight(folder, disk::around, "recorder.flush=2s", "estimator.horizon=4");
    flight.run(7);
    flight.land();
    rows.addAll(flight.rows);
    return Files.readAllBytes(flight.files().get(0));
  }

  private static Played play(byte[] bytes, Recording.Output output) {
    StringWriter out = new StringWriter();
    List<String> notes = new ArrayList<>();
    Recording recording =
        new Recording(id -> true, List.of(), output, new PrintWriter(out), notes::add);
    recording.play("file", bytes);
    recording.finish();
    return new Played(out.toString().lines().skip(1).toList(), String.join("\n", notes));
  }

  @Test
  void aFileCutAtAnyByteGivesAllThatWasFlushed() throws IOException {
    List<String> rows = new ArrayList<>();
    byte[] whole = shortRecording(rows);
    TreeMap<Long, Integer> stepsByLength = new TreeMap<>();
    stepsByLength.put(0L, 0);
    disk.flushedBytes.forEach(bytes -> stepsByLength.put(bytes, 2 * stepsByLength.size() - 1));
    assertEquals(7, stepsByLength.get((long) whole.length));
    StringWriter out = new StringWriter();
    Recording recording =
        new Recording(id -> true, List.of(), REPLAY, new PrintWriter(out), note -> {});
    boolean everyByte = Sweep.includes("cutting a recording at every byte");
    for (int length = 0; length <= whole.length; length++) {
      boolean besideAFlush = stepsByLength.ceilingKey(length - 1L) <= length + 1;
      if (!everyByte && !besideAFlush && length % 17 != 0) {
        continue;
      }
      out.getBuffer().setLength(0);
      recording.play("file", Arrays.copyOf(whole, length));
      recording.finish();
      List<String> played = out.toString().lines().filter(row -> !row.startsWith("time")).toList();
      int flushed = stepsByLength.floorEntry((long) length).getValue();
      assertEquals(rows.subList(0, flushed), played, "cut at " + length);
    }
  }

  @Test
  void aChangedByteIsReportedAndCostsOnlyItsBlock() throws IOException {
    List<String> rows = new ArrayList<>();
    byte[] whole = shortRecording(rows);
    for (int at = disk.flushedBytes.get(0).intValue(); at < whole.length; at += 23) {
      byte[] damaged = whole.clone();
      damaged[at] ^= 0x10;
      Played played = play(damaged, ESTIMATES);
      assertEquals(5, played.rows().size(), "byte " + at);
      assertTrue(rows.containsAll(played.rows()), "byte " + at);
      assertTrue(played.notes().matches("(?s).*(is damaged|no whole block).*"), played.notes());
    }
    whole[disk.flushedBytes.get(0).intValue() + 30] ^= 1;
    assertTrue(play(whole, REPLAY).notes().contains("steps differ from the node's"));
    whole[7]++;
    assertTrue(play(whole, REPLAY).notes().contains("a newer release"));
  }

  @Test
  void otherSettingsGiveWhatANodeWithThemWouldHave() throws IOException {
    Flight flown = new Flight(folder.resolve("a"), disk::around, "estimator.rounds=0");
    String[] other = {"estimator.rounds=0", "estimator.horizon=9", "node.1.sensor.offset=0.25"};
    Flight wished = new Flight(folder.resolve("b"), new Disk()::around, other);
    for (Flight flight : List.of(flown, wished)) {
      flight.run(100);
      flight.land();
    }
    assertNotEquals(wished.rows, flown.rows);
    Played played = Flight.play(flown.folder, REPLAY, other);
    assertEquals(wished.rows, played.rows());
    assertFalse(played.notes().contains("bit for bit"));
    assertEquals(100, Flight.play(flown.folder, REPLAY, "estimator.type=kalman").rows().size());
    assertThrows(
        BadInputException.class, () -> Flight.play(flown.folder, REPLAY, "network.period=2s"));
  }
}
