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

  /** Longer than an SGP30's start. A heated sensor that takes longer still needs a soak. */
  private static final long START_NANOS = 20 * SECOND;

  /** Runs a sensor until it is up, and then for {@code soakNanos} more. It stores nothing. */
  public static SelfTest run(SensorSetup setup, Board board, Sleeper sleeper, long soakNanos) {
    return runTogether(List.of(setup), board, sleeper, soakNanos).get(0);
  }

  /**
   * Runs the sensors of one node side by side, as those that share an address or a converter must
   * be, until all are up and then for {@code soakNanos} more.
   */
  public static List<SelfTest> runTogether(
      List<SensorSetup> setups, Board board, Sleeper sleeper, long soakNanos) {
    SensorContext context = new Bench(board);
    List<Trial> trials = setups.stream().map(setup -> new Trial(setup, context)).toList();
    long endNanos = board.nowNanos() + START_NANOS + soakNanos;
    boolean started = false;
    for (long step = 0; board.nowNanos() - endNanos < 0; step++) {
      pollForAStep(trials, board, sleeper);
      for (Trial trial : trials) {
        trial.sample(step, board.nowNanos());
      }
      if (!started && trials.stream().allMatch(Trial::hasStarted)) {
        started = true;
        endNanos = board.nowNanos() + soakNanos;
      }
    }
    return trials.stream().map(Trial::outcome).toList();
  }

  /** Whether nothing went wrong. */
  public boolean passed() {
    return failures.isEmpty();
  }

  private static void pollForAStep(List<Trial> trials, Board board, Sleeper sleeper) {
    long endNanos = board.nowNanos() + PERIOD_NANOS;
    for (long now = board.nowNanos(); now - endNanos < 0; now = board.nowNanos()) {
      long wakeNanos = endNanos;
      for (Trial trial : trials) {
        wakeNanos = Math.min(wakeNanos, trial.sensor.poll(now));
      }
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

  /** One sensor under test, and what it has given so far. */
  private static final class Trial {
    private final Sensor sensor;
    private final Sample sample;
    private final double[] values;
    private long readings;

    Trial(SensorSetup setup, SensorContext context) {
      sensor = setup.open(context);
      sample = new Sample(setup.channels().size());
      values = new double[setup.channels().size()];
      Arrays.fill(values, Double.NaN);
    }

    void sample(long step, long nowNanos) {
      sample.clear();
      sensor.sample(step, nowNanos, sample);
      readings += sample.has(0) ? 1 : 0;
      Arrays.setAll(values, i -> sample.has(i) ? sample.value(i) : values[i]);
    }

    boolean hasStarted() {
      return sensor.health() != Health.STARTING;
    }

    SelfTest outcome() {
      String remark = sensor.health() == Health.OK ? sensor.problem() : "";
      return new SelfTest(values, readings, failures(sensor), remark);
    }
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
