package starling.sensor.probe;

import static starling.sensor.chip.Nanos.SECOND;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLongArray;
import starling.sensor.Health;
import starling.sensor.Sample;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorCounter;
import starling.sensor.SensorSetup;
import starling.sensor.bus.Board;
import starling.sensor.chip.Sleeper;

/**
 * The outcome of running one sensor as a node would. The same test serves real and emulated chips.
 *
 * @param values the last reading of each channel; NaN if there was none, as with nothing in range
 * @param readings the number of steps that had one
 * @param failures empty if the sensor came up and stayed up with no error of any kind
 * @param remark what a working sensor had to say
 */
public record SelfTest(double[] values, long readings, List<String> failures, String remark) {
  /** The period for which to configure a sensor under test. */
  public static final long PERIOD_NANOS = SECOND / 4;

  /** Longer than the slowest start, which is an SGP30's. */
  private static final long START_NANOS = 20 * SECOND;

  /** Runs a sensor until it is up, and then for {@code soakNanos} more. It stores nothing. */
  public static SelfTest run(SensorSetup setup, Board board, Sleeper sleeper, long soakNanos) {
    Sensor sensor = setup.open(new Bench(board));
    Sample sample = new Sample(setup.channels().size());
    double[] values = new double[setup.channels().size()];
    Arrays.fill(values, Double.NaN);
    long readings = 0;
    long endNanos = board.nowNanos() + START_NANOS;
    boolean started = false;
    for (long step = 0; board.nowNanos() - endNanos < 0; step++) {
      pollForAStep(sensor, board, sleeper);
      sample.clear();
      sensor.sample(step, board.nowNanos(), sample);
      readings += sample.has(0) ? 1 : 0;
      Arrays.setAll(values, i -> sample.has(i) ? sample.value(i) : values[i]);
      if (!started && sensor.health() != Health.STARTING) {
        started = true;
        endNanos = board.nowNanos() + soakNanos;
      }
    }
    return new SelfTest(
        values, readings, failures(sensor), sensor.health() == Health.OK ? sensor.problem() : "");
  }

  /** Whether nothing went wrong. */
  public boolean passed() {
    return failures.isEmpty();
  }

  private static void pollForAStep(Sensor sensor, Board board, Sleeper sleeper) {
    long endNanos = board.nowNanos() + PERIOD_NANOS;
    for (long now = board.nowNanos(); now - endNanos < 0; now = board.nowNanos()) {
      long wakeNanos = Math.min(endNanos, sensor.poll(now));
      sleeper.sleep(Math.max(0, wakeNanos - board.nowNanos()));
    }
  }

  private static List<String> failures(Sensor sensor) {
    List<String> failures = new ArrayList<>();
    if (sensor.health() != Health.OK) {
      failures.add(sensor.problem().isEmpty() ? "not ready in time" : sensor.problem());
    }
    for (SensorCounter counter : SensorCounter.values()) {
      // A sample can be invalid for what is in front of a sound chip.
      if (counter != SensorCounter.INVALID_SAMPLES && sensor.count(counter) > 0) {
        String name = counter.name().toLowerCase(Locale.ROOT).replace('_', ' ');
        failures.add(name + ": " + sensor.count(counter));
      }
    }
    return List.copyOf(failures);
  }

  private record Bench(Board board) implements SensorContext {
    @Override
    public AtomicLongArray memory(String name, int length) {
      return new AtomicLongArray(length);
    }

    @Override
    public long utcMillis() {
      return System.currentTimeMillis();
    }
  }
}
