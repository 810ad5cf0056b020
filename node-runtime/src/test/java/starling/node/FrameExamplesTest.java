package starling.node;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import starling.fusion.Reading;
import starling.radio.Link;
import starling.radio.frame.Endpoint;
import starling.radio.frame.FrameKind;
import starling.radio.frame.HmacTagger;
import starling.radio.frame.Identity;
import starling.testkit.Needs;

/** The byte examples of docs/frames.md, which were worked out with Python's hmac and struct. */
class FrameExamplesTest {
  private static final long PERIOD = 10_000_000_000L;
  private static final long START = 180_000_000 * PERIOD;

  private final ReadingCodec codec = new ReadingCodec(2, 5);
  private final List<String> examples;

  FrameExamplesTest() throws IOException {
    examples =
        Pattern.compile("```hex\n(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Needs.CHECKOUT.resolve("docs/frames.md")))
            .results()
            .map(block -> block.group(1).replaceAll("#.*|\\s", ""))
            .toList();
  }

  @Test
  void aGreetingAndAReadingAreWrittenAsDrawn() {
    List<String> sent = new ArrayList<>();
    Link link =
        new Link() {
          @Override
          public int maxFrameBytes() {
            return 255;
          }

          @Override
          public int receive(long nowNanos, byte[] frame) {
            return -1;
          }

          @Override
          public void send(long nowNanos, byte[] frame, int length) {
            sent.add(HexFormat.of().formatHex(frame, 0, length));
          }
        };
    byte[] key = new byte[32];
    for (int i = 0; i < key.length; i++) {
      key[i] = (byte) i;
    }
    Identity self = new Identity(3, 7, 0x12345678, 0xCAFEF00D, PERIOD, id -> true, 1, 1);
    Endpoint endpoint = new Endpoint(self, new HmacTagger(List.of(key)), link, null);
    endpoint.greet(0, START);
    Reading reading = new Reading(2);
    reading.origin = 3;
    reading.axes = 3;
    reading.values[0] = 21.5;
    reading.values[1] = -0.25;
    ByteBuffer payload = endpoint.payload();
    codec.write(reading, 3, payload);
    endpoint.send(PERIOD, START + PERIOD, FrameKind.READINGS, payload);
    assertEquals(examples.subList(0, 2), sent);
    assertEquals(40, sent.get(1).length() / 2);
  }

  @Test
  void aRelayedReadingIsReadAndWrittenAsDrawnAndNeverWhenCutShort() {
    byte[] bytes = HexFormat.of().parseHex(examples.get(2));
    Reading reading = new Reading(2);
    for (int length = 0; length < bytes.length; length++) {
      assertFalse(codec.read(ByteBuffer.wrap(bytes, 0, length), 3, reading));
    }
    assertTrue(codec.read(ByteBuffer.wrap(bytes), 3, reading));
    assertEquals(
        List.of(9, 1, 2, 2, 4),
        List.of(reading.origin, reading.sensor, reading.axes, reading.relays, reading.age));
    assertEquals(5_000_000.01, reading.values[1]);
    assertEquals(0.0001, reading.variance(1));
    ByteBuffer written = ByteBuffer.allocate(bytes.length);
    assertTrue(codec.write(reading, 3, written));
    assertArrayEquals(bytes, written.array());
  }
}
