package starling.telemetry;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import starling.config.NetworkReader;
import starling.node.NodePlan;
import starling.node.StepResult;
import starling.settings.Document;

class TrendTest {
  private static final String NETWORK =
      """
      network.period = "10s"
      model = { axes = ["t", "wind"], angles = ["wind"] }
      [[node]]
      id = 1
      sensor = [{ driver = "sht4x", measures = { t = "temperature", wind = "humidity" } }]
      """;
  private static final long START = 1_800_000_000;

  private final NodePlan plan =
      new NetworkReader(note -> {}).read(Document.parse("", Path.of(""), NETWORK)).plan(1);
  private final StepResult result = new StepResult(plan);
  private Trend trend = new Trend(plan.subject());

  private void step(long seconds, boolean sure, double t) {
    result.utcNanos = seconds * 1_000_000_000L;
    result.utcSure = sure;
    result.values[0] = t;
    result.values[1] = seconds % 20 == 0 ? 350 : 10;
    trend.onStep(result);
  }

  private static double signal(long seconds) {
    return 10 * Math.sin(seconds / 9000.0) + seconds % 7;
  }

  @Test
  void everyBucketOfEachSpanHoldsItsOwnStepsAfterTheRingsHaveWrapped() {
    long end = START + 10 * 86_400;
    for (long seconds = START; seconds < end; seconds += 10) {
      step(seconds, true, signal(seconds));
    }
    for (Trend.Span span : Trend.Span.values()) {
      List<Trend.Bucket> buckets = trend.read(span);
      assertEquals(span.buckets, buckets.size());
      assertEquals(
          end - (long) span.buckets * span.bucketSeconds, buckets.get(0).time().getEpochSecond());
      for (Trend.Bucket bucket : buckets) {
        DoubleSummaryStatistics truth =
            LongStream.range(0, span.bucketSeconds / 10)
                .mapToDouble(i -> signal(bucket.time().getEpochSecond() + 10 * i))
                .summaryStatistics();
        Trend.Range range = bucket.axes().get("t");
        assertEquals(truth.getAverage(), range.mean(), 1e-9);
        assertEquals(List.of(truth.getMin(), truth.getMax()), List.of(range.min(), range.max()));
      }
    }
    Trend.Range wind = trend.read(Trend.Span.DAY).get(0).axes().get("wind");
    assertEquals(0, Math.IEEEremainder(wind.mean(), 360), 1e-9);
    assertEquals(350, wind.min(), 1e-9);
    assertEquals(10, wind.max(), 1e-9);
  }

  @Test
  void aNodeThatWakesUpBehindDoesNotWriteOverItsPast() {
    LongStream.range(0, 120).forEach(i -> step(START + 10 * i, true, 1));
    long[] saved = trend.save();
    trend = new Trend(plan.subject());
    trend.restore(saved);
    LongStream.range(0, 60).forEach(i -> step(START + 10 * i, false, i == 0 ? Double.NaN : 2));
    assertEquals(
        List.of(40L, 20L),
        List.of(1.0, 2.0).stream()
            .map(
                value ->
                    trend.read(Trend.Span.HOUR).stream()
                        .filter(bucket -> bucket.axes().get("t").mean() == value)
                        .count())
            .toList());
  }
}
