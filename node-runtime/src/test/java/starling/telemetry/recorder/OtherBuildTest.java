package starling.telemetry.recorder;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.telemetry.recorder.Recording.Output.REPLAY;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.telemetry.recorder.Flight.Played;

/** What a recording gives to a build other than the one that wrote it. */
class OtherBuildTest {
  @TempDir Path folder;

  private static Played play(byte[] bytes, Recording.Output output) {
    StringWriter out = new StringWriter();
    List<String> notes = new ArrayList<>();
    Recording recording =
        new Recording(id -> true, List.of(), output, new PrintWriter(out), notes::add);
    recording.play("file", bytes);
    recording.finish();
    return new Played(out.toString().lines().skip(1).toList(), String.join("\n", notes));
  }

  /** The last file of a flight that fills several, so that it has a checkpoint. */
  private byte[] fileWithCheckpoint() throws IOException {
    Flight flight =
        new Flight(
            folder, UnaryOperator.identity(), "estimator.horizon=20", "recorder.megabytes=1");
    flight.run(200);
    flight.land();
    return Files.readAllBytes(flight.files().get(flight.files().size() - 1));
  }

  /** A file as another build would have written it, whose checkpoint may differ too. */
  private static byte[] ofAnotherBuild(byte[] file, UnaryOperator<ByteBuffer> checkpoint) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(file, 0, Blocks.START_BYTES);
    Blocks blocks = new Blocks(file);
    for (Blocks.Block block = blocks.next(); block != null; block = blocks.next()) {
      ByteBuffer payload = block.payload();
      if (block.kind() == Blocks.HEADER) {
        Header was = Header.decode(payload, Blocks.VERSION);
        Build other = new Build("", Build.CURRENT.checksum() + 1);
        payload =
            new Header(was.node(), was.boot(), was.run(), was.stepsBefore(), other, was.source())
                .encode();
      } else if (block.kind() == Blocks.CHECKPOINT) {
        payload = checkpoint.apply(ByteBuffer.allocate(payload.remaining()).put(payload).flip());
      }
      for (ByteBuffer part : Blocks.wrap(block.kind(), block.number(), payload)) {
        out.write(part.array(), part.arrayOffset() + part.position(), part.remaining());
      }
    }
    return out.toByteArray();
  }

  @Test
  void anotherBuildIsNamedAndItsCheckpointIsUsedOnlyIfItGivesTheRecordedEstimates()
      throws IOException {
    byte[] file = fileWithCheckpoint();
    Played own = play(file, REPLAY);
    assertFalse(own.notes().contains("than the one that recorded"), own.notes());

    Played same = play(ofAnotherBuild(file, UnaryOperator.identity()), REPLAY);
    assertTrue(same.notes().contains("come from another build of the filter"), same.notes());
    assertEquals(own.rows(), same.rows());

    // The layout fits, but the numbers are in another unit.
    UnaryOperator<ByteBuffer> rescale =
        bytes -> {
          for (int at = Long.BYTES; at <= bytes.limit() - Double.BYTES; at++) {
            double number = bytes.getDouble(at);
            if (Math.abs(number) > 2 && Math.abs(number) < 6) {
              bytes.putDouble(at, 2 * number);
              at += Double.BYTES - 1;
            }
          }
          return bytes;
        };
    Played misread = play(ofAnotherBuild(file, rescale), REPLAY);
    assertTrue(misread.notes().contains("the filter starts afresh"), misread.notes());
    assertEquals(own.rows().size(), misread.rows().size());
    assertEquals(
        play(file, Recording.Output.READINGS).rows(),
        play(ofAnotherBuild(file, rescale), Recording.Output.READINGS).rows());
  }

  @Test
  void aChangeToAnyClassIsAnotherBuild() throws IOException {
    Path kernel = Files.createDirectories(folder.resolve("starling/filter")).resolve("K.class");
    Files.write(kernel, new byte[] {1, 2});
    long before = Build.checksumOf(folder);
    Files.write(kernel, new byte[] {1, 3});
    assertNotEquals(before, Build.checksumOf(folder));
    assertTrue(Build.compare("0.10.0", "0.9.1") > 0);
  }

  @Test
  void exportedVerdictsAreTheNodesOwn() throws IOException {
    Flight flight = new Flight(folder, UnaryOperator.identity());
    flight.run(150);
    flight.land();
    List<String> exported = new ArrayList<>();
    for (String row : Flight.play(folder, Recording.Output.READINGS).rows()) {
      String[] cells = row.split(",", -1);
      for (int axis = 0; axis < 2; axis++) {
        String verdict = cells[4 + 2 * axis].toUpperCase(Locale.ROOT);
        if (!verdict.isEmpty()) {
          exported.add(
              String.join(",", cells[7], cells[1], "" + axis, cells[3 + 2 * axis], verdict));
        }
      }
    }
    assertTrue(exported.stream().anyMatch(verdict -> verdict.endsWith("OUTVOTED")));
    assertEquals(flight.verdicts.stream().sorted().toList(), exported.stream().sorted().toList());
  }
}
