package starling.source;

import static starling.sensor.SensorCounter.INVALID_SAMPLES;

import starling.input.Durations;
import starling.sensor.chip.Mean;
import starling.sensor.source.Feed;

/** Turns a source's lines or messages into its channels' values. */
final class TextFeed {
  /** A channel that so many texts have lacked, and none has had, is taken to be misspelt. */
  private static final int TEXTS_BEFORE_DOUBT = 20;

  private static final int QUOTED_CHARACTERS = 120;

  final Feed feed;

  private final TextSource source;
  private final boolean[] seen;
  private int texts;

  TextFeed(TextSource source) {
    this.source = source;
    seen = new boolean[source.names().size()];
    String silence =
        " for "
            + Durations.format(source.timeoutNanos())
            + ": check the sensor, or raise `timeout`";
    feed =
        new Feed(
            source.angles().stream()
                .map(angle -> angle ? Mean.latest() : Mean.ofReadings())
                .toList(),
            source.names().stream()
                .map(name -> source.subject() + " has given no " + name + silence)
                .toList(),
            source.timeoutNanos());
  }

  /** Takes one text, and tells whether it had a value. */
  synchronized boolean take(String text) {
    Fields fields = new Fields(text);
    texts = Math.min(texts + 1, TEXTS_BEFORE_DOUBT + 1);
    boolean any = false;
    for (int i = 0; i < seen.length; i++) {
      String name = source.names().get(i);
      double value = fields.number(name);
      seen[i] |= fields.has(name);
      if (!Double.isNaN(value)) {
        any = true;
        feed.report(i, value);
      } else if (fields.has(name)) {
        feed.miss(
            i,
            INVALID_SAMPLES,
            source.subject()
                + " gives "
                + name
                + ", but not as a number such as -12.5, with a point and no unit");
      } else if (!seen[i] && texts == TEXTS_BEFORE_DOUBT) {
        feed.fail(
            i,
            INVALID_SAMPLES,
            source.subject()
                + " gives no "
                + name
                + ": check `measures` against what it does give, such as "
                + quote(text));
      }
    }
    return any;
  }

  /** The start of a stranger's text, fit for a log. */
  static String quote(String text) {
    String plain = text.replaceAll("[\\p{Cc}\\p{Cf}]", " ").strip();
    return plain.codePointCount(0, plain.length()) <= QUOTED_CHARACTERS
        ? plain
        : plain.substring(0, plain.offsetByCodePoints(0, QUOTED_CHARACTERS)) + "...";
  }
}
