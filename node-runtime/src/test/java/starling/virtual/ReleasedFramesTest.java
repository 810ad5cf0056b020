package starling.virtual;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import starling.node.NodeCounter;

/**
 * Today's node in the place of either of two nodes of release 44a60e1, whose frames were captured.
 * It must count the other, and must send what the other is known to have counted.
 */
class ReleasedFramesTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void bothCountTwoSources(int today) throws IOException {
    List<String> captured;
    try (InputStream in = getClass().getResourceAsStream("/frames/44a60e1.txt")) {
      captured = new String(in.readAllBytes(), US_ASCII).lines().toList();
    }
    List<String> sent = new ArrayList<>();
    RadioBench bench = FrameCapture.pair(sent);
    bench.host(1 - today).halt();
    for (String line : captured) {
      String[] words = line.split(" ", -1);
      if (words[0].equals("frame") && !words[1].equals("" + today)) {
        // Host 0 booted first, so its greeting was waiting when host 1 first ran.
        if (!line.equals(captured.get(0))) {
          bench.virtual.runUntil(Long.parseLong(words[2]));
        }
        byte[] frame = HexFormat.of().parseHex(words[3]);
        bench.host(today).inject(frame, frame.length);
      }
    }
    bench.virtual.runThrough(FrameCapture.LAST_STEP);

    assertEquals(2, bench.last(today).sources());
    assertEquals(0, bench.count(today, NodeCounter.BAD_PAYLOADS));
    assertEquals("sources 2 2", captured.get(captured.size() - 1));
    assertEquals(comparable(captured, today), comparable(sent, today));
    assertEquals(captured.get(captured.size() - 2).length(), sent.get(sent.size() - 1).length());
  }

  /** A round carries an estimate, which may improve; its header and number may not change. */
  private static List<String> comparable(List<String> lines, int host) {
    return lines.stream()
        .filter(line -> line.startsWith("frame " + host))
        .map(line -> line.substring(line.lastIndexOf(' ') + 1))
        .map(hex -> hex.startsWith("12") ? hex.substring(0, 30) : hex)
        .toList();
  }
}
