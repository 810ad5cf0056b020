package starling.telemetry.recorder;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Fuzzer;
import starling.input.BadInputException;
import starling.node.NodeEvent;
import starling.node.NodePlan;
import starling.node.StepResult;
import starling.sensor.Sample;
import starling.settings.Source;

/**
 * Jazzer's target for recordings. Each input is tried as the blocks of a file and, since it would
 * never guess a checksum, inside a sound block as a header, a checkpoint and records.
 */
public class RecordingFuzzIT {
  private static final Header HEADER =
      new Header(
          1,
          1,
          1,
          0,
          Build.CURRENT,
          new Source(
              """
              network = { period = "1s" }
              model = { axes = ["t"] }
              estimator = { horizon = 4 }
              node = [{ id = 1, sensor = [{ driver = "sht4x", measures = { t = "temperature" } }] }]
              """,
              List.of()));

  /** Kept between inputs, so that the network file is not parsed for each. */
  private static final Map<Recording.Output, Recording> READERS =
      new EnumMap<>(Recording.Output.class);

  @Test
  void noFileCrashesOrHangsTheReader(@TempDir Path folder) throws Exception {
    NodePlan plan = new RecordedNetwork().of(HEADER).plan(1);
    ByteBuffer step = ByteBuffer.allocate(300);
    Sample sample = new Sample(1);
    sample.set(0, 20);
    new Records(plan).putSample(5, 0, sample, step);
    Records.putReadings(2, ByteBuffer.allocate(10).put(1, (byte) 1), 0, false, step);
    new Records(plan).putUpdate(5, step);
    Records.putRoundEdge(true, 1, step);
    Records.putRound(1, 2, ByteBuffer.allocate(43), step);
    Records.putRoundEdge(false, 1, step);
    Records.putEvent(NodeEvent.PEER_JOINED, 2, 0, "", step);
    new Records(plan).putPublished(new StepResult(plan), step);
    byte[] records = bytes(step.flip());
    assertEquals(1, play(file(block(Blocks.RECORDS, records)), Recording.Output.REPLAY));
    List<byte[]> seeds = List.of(records, block(Blocks.RECORDS, records), bytes(HEADER.encode()));
    Fuzzer.run(RecordingFuzzIT.class, 400, seeds, folder);
  }

  public static void fuzzerTestOneInput(byte[] input) {
    Recording.Output output = Recording.Output.values()[input.length % 4];
    assertTrue(play(file(block(Blocks.RECORDS, input)), output) <= input.length);
    play(file(block(Blocks.CHECKPOINT, input), input), output);
    try {
      play(bytes(Blocks.start(), ByteBuffer.wrap(block(Blocks.HEADER, input))), output);
    } catch (BadInputException aNetworkFileWithMistakes) {
      assertTrue(input.length >= 28);
    }
  }

  private static long play(byte[] file, Recording.Output output) {
    Recording recording = READERS.computeIfAbsent(output, RecordingFuzzIT::reader);
    long before = recording.finish();
    recording.play("fuzz", file);
    return recording.finish() - before;
  }

  private static Recording reader(Recording.Output output) {
    return new Recording(
        id -> true, List.of(), output, new PrintWriter(Writer.nullWriter()), note -> {});
  }

  private static byte[] block(byte kind, byte[] payload) {
    return bytes(Blocks.wrap(kind, kind == Blocks.HEADER ? 0 : 1, ByteBuffer.wrap(payload)));
  }

  private static byte[] file(byte[]... rest) {
    return bytes(
        Blocks.start(),
        ByteBuffer.wrap(block(Blocks.HEADER, bytes(HEADER.encode()))),
        ByteBuffer.wrap(
            bytes(Arrays.stream(rest).map(ByteBuffer::wrap).toArray(ByteBuffer[]::new))));
  }

  private static byte[] bytes(ByteBuffer... parts) {
    ByteBuffer all =
        ByteBuffer.allocate(Arrays.stream(parts).mapToInt(ByteBuffer::remaining).sum());
    Arrays.stream(parts).forEach(all::put);
    return all.array();
  }
}
