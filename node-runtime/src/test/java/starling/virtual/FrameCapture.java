package starling.virtual;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/**
 * Prints every frame between two nodes, and the sources that each then counts. With a release's jar
 * first on the class path, it makes that release's file under {@code resources/frames}.
 */
final class FrameCapture {
  static final int LAST_STEP = 11;

  private FrameCapture() {}

  /** Two booted nodes with the default estimator, whose frames go into a list. */
  static RadioBench pair(List<String> lines) {
    RadioBench bench = new RadioBench("1s", "", 2);
    bench.virtual.setMedium(
        (from, to, nowNanos, frame, length) -> {
          lines.add(
              "frame " + from + " " + nowNanos + " " + HexFormat.of().formatHex(frame, 0, length));
          return 0;
        });
    bench.virtual.bootAll();
    return bench;
  }

  public static void main(String[] arguments) {
    List<String> lines = new ArrayList<>();
    RadioBench bench = pair(lines);
    bench.virtual.runThrough(LAST_STEP);
    lines.forEach(System.out::println);
    System.out.println("sources " + bench.last(0).sources() + " " + bench.last(1).sources());
  }
}
