package starling.radio.lora;

import java.util.ArrayList;
import java.util.List;

/** Every transmission in true time, as a regulator's receiver would record it. */
final class AirtimeLog {
  private final List<long[]> frames = new ArrayList<>();

  void add(long startNanos, long airtimeNanos) {
    frames.add(new long[] {startNanos, airtimeNanos});
  }

  /** The most air time in any hour, counting whole any frame that the hour touches. */
  long worstHourNanos() {
    long worst = 0;
    long sum = 0;
    int oldest = 0;
    for (long[] frame : frames) {
      sum += frame[1];
      while (frames.get(oldest)[0] + frames.get(oldest)[1] <= frame[0] - Field.HOUR) {
        sum -= frames.get(oldest++)[1];
      }
      worst = Math.max(worst, sum);
    }
    return worst;
  }
}
