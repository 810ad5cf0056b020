package starling.fusion;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import starling.config.NetworkReader;
import starling.filter.Status;
import starling.node.NodeListener;
import starling.node.Playback;
import starling.node.StepResult;
import starling.sensor.Sample;
import starling.settings.Document;

/** What one node publishes, given its chip's limits and lag, and whatever its neighbours claim. */
class PublishedValueTest {
  /** A node with one SHT4x, driven step by step. Nodes 2 and 3 have no sensors. */
  private static final class Driven {
    final Playback node;
    final StepResult numbering;
    final double age;
    long step;

    Driven(String channel, String lines, String... overrides) {
      String toml =
          """
          network.period = "1s"
          model.axes = ["x"]
          node = [{ id = 1, sensor = [{ driver = "sht4x", measures = { x = "%s" }%s }] }, { id = 2 }, { id = 3 }]
          """
              .formatted(channel, lines);
      Document document = Document.parse("test.toml", Path.of(""), toml);
      List.of(overrides).forEach(document::set);
      var plan = new NetworkReader(note -> {}).read(document).plan(1);
      NodeListener silent = result -> {};
      node = new Playback(plan, silent);
      numbering = new StepResult(plan);
      age = plan.sensors().get(0).setup().channels().get(0).ageInPeriods();
    }

    StepResult step(double reading, ByteBuffer... payloads) {
      Sample sample = new Sample(1);
      sample.set(0, reading);
      node.onSample(step, 0, sample);
      node.onUpdate(step);
      node.onOpenRound(1);
      for (int i = 0; i < payloads.length; i++) {
        node.onRound(1, 2 + i, payloads[i]);
      }
      node.onCloseRound(1);
      numbering.step = step++;
      return node.publish(numbering);
    }
  }

  /**
   * The default estimator's round: one source, an age of 0, a level and rate, and their covariance.
   */
  private static ByteBuffer estimate(double value, double variance) {
    ByteBuffer out = ByteBuffer.allocate(43).put((byte) 1).putShort((short) 0);
    return out.putDouble(value)
        .putDouble(0)
        .putDouble(variance)
        .putDouble(0)
        .putDouble(variance)
        .flip();
  }

  @ParameterizedTest
  @CsvSource({"'', 100", "', offset = 2', 100", "', scale = 0.01', 1"})
  void humidityNeverPassesSaturationInAnyUnit(String calibration, double saturation) {
    Driven driven = new Driven("humidity", calibration);
    double highest = 0;
    driven.step(80);
    for (int k = 1; k < 40; k++) {
      highest = Math.max(highest, driven.step(80 + k).values[0]);
    }
    assertEquals(saturation, highest);
  }

  @Test
  void aChipsMeanOverThePeriodIsBroughtUpToDate() {
    Driven driven = new Driven("temperature", "");
    Driven fixed = new Driven("temperature", "", "estimator.horizon=20");
    SplittableRandom random = new SplittableRandom(1);
    assertTrue(driven.age > 0.4);
    for (int k = 0; k < 200; k++) {
      double reading = 0.5 * (k - driven.age) + 0.01 * random.nextGaussian();
      StepResult moved = driven.step(reading);
      StepResult widened = fixed.step(reading);
      if (k > 20) {
        assertEquals(0.5 * k, moved.values[0], 0.04);
        assertEquals(0.5 * (k - driven.age), widened.values[0], 0.04);
        assertEquals(0.5 * k, widened.values[0], 2 * widened.deviations[0]);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {20.05, 21, 1e9})
  void aNeighbourThatIsSureOfAWrongValueCannotCarryTheNodeAway(double claimed) {
    Driven alone = new Driven("temperature", "");
    Driven lied = new Driven("temperature", "");
    Driven unguarded = new Driven("temperature", "", "estimator.gate=false");
    SplittableRandom random = new SplittableRandom(1);
    for (int k = 0; k < 300; k++) {
      double reading = 20 + 0.1 * random.nextGaussian();
      double own = alone.step(reading).values[0];
      StepResult result = lied.step(reading, estimate(claimed, 1e-30), estimate(20, 1e-4));
      double captured = unguarded.step(reading, estimate(claimed, 1e-30)).values[0];
      if (k > 30) {
        assertEquals(Status.OK, result.estimate.status);
        assertEquals(20, result.values[0], 0.04 + Math.abs(own - 20));
        assertTrue(result.deviations[0] > 0.003);
        assertEquals(claimed, captured, 1e-3);
      }
    }
  }
}
