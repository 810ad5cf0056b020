package starling.replay.log;

import java.util.Arrays;
import java.util.Set;

/** What the readings of one column, in time order, show about the quantity and its logger. */
final class ValueSurvey {
  private static final Set<String> DIRECTION_WORDS =
      Set.of(
          "dir",
          "direction",
          "winddir",
          "winddirection",
          "wdir",
          "wd",
          "heading",
          "bearing",
          "azimuth",
          "yaw",
          "course",
          "compass",
          "windrichtung");

  /** Directions in radians stay below this, and are not what {@code --angles} takes. */
  private static final double LARGEST_RADIANS = 7;

  /** Readings this near to opposite ends of the circle are taken to have crossed the join. */
  private static final double CROSSING_DEGREES = 45;

  private final double[] previous;
  private final long[] previousTime;
  private double least = Double.POSITIVE_INFINITY;
  private double greatest = Double.NEGATIVE_INFINITY;
  private long pairs;
  private long unchanged;
  private long crossings;
  private long otherLeaps;
  private long longestSilenceNanos;

  long readings;

  ValueSurvey(int nodes) {
    previous = new double[nodes];
    previousTime = new long[nodes];
    Arrays.fill(previous, Double.NaN);
  }

  void add(int node, long time, double value) {
    readings++;
    if (!Double.isFinite(value)) {
      return;
    }
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
    double change = Math.abs(value - previous[node]);
    if (!Double.isNaN(change)) {
      pairs++;
      unchanged += change == 0 ? 1 : 0;
      crossings += change > 360 - CROSSING_DEGREES ? 1 : 0;
      otherLeaps += change > 180 && change <= 360 - CROSSING_DEGREES ? 1 : 0;
      longestSilenceNanos = Math.max(longestSilenceNanos, time - previousTime[node]);
    }
    previous[node] = value;
    previousTime[node] = time;
  }

  /** Whether the column seems to hold directions in degrees, by its name or by how it wraps. */
  boolean looksLikeDirections(String name) {
    boolean onCircle = least >= -180 && greatest <= (least < 0 ? 180 : 360);
    boolean named = Arrays.stream(TimeColumns.words(name)).anyMatch(DIRECTION_WORDS::contains);
    return onCircle
        && (named
            ? Math.max(greatest, -least) > LARGEST_RADIANS
            : crossings > Math.max(1, otherLeaps) && !Quantities.isNamedIn(name));
  }

  /** A logger that writes at every step repeats a value now and then. One that waits does not. */
  boolean hardlyRepeats() {
    return 10 * unchanged <= pairs;
  }

  long longestSilenceNanos() {
    return longestSilenceNanos;
  }
}
