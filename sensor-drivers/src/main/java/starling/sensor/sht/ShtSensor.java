package starling.sensor.sht;

import static starling.sensor.chip.Nanos.MILLISECOND;

import starling.sensor.bus.Board;
import starling.sensor.chip.Address;
import starling.sensor.chip.AmbientAir;
import starling.sensor.chip.Cadence;
import starling.sensor.chip.Selection;
import starling.sensor.chip.StuckDetector;
import starling.sensor.sensirion.CommandSensor;

/** Single measurements at high repeatability, several to a step. */
final class ShtSensor extends CommandSensor {
  private static final int TEMPERATURE = 0;
  private static final int HUMIDITY = 1;
  private static final long BREAK_NANOS = 20 * MILLISECOND;
  private static final long COMMAND_NANOS = 2 * MILLISECOND;

  /** A chip that measures for more than a tenth of the time warms itself. */
  private static final int SPACING_IN_MEASUREMENTS = 10;

  /** Air changes slowly, and each measurement wakes the node twice. */
  private static final long LEAST_SPACING_NANOS = 250 * MILLISECOND;

  private enum State {
    BREAK,
    RESET,
    IDENTIFY,
    CHECK_IDENTITY,
    MEASURE,
    COLLECT
  }

  private final Family family;
  private final Cadence cadence;
  private final AmbientAir air;
  private final StuckDetector stuck = new StuckDetector(4);
  private State state = State.BREAK;
  private long startedNanos;

  ShtSensor(Board board, Address address, Selection selection, Family family, long periodNanos) {
    super(board, address, selection, family.commandBytes);
    this.family = family;
    cadence = cadence(family, periodNanos);
    air = AmbientAir.of(board);
  }

  static Cadence cadence(Family family, long periodNanos) {
    return new Cadence(
        periodNanos,
        Math.max(LEAST_SPACING_NANOS, SPACING_IN_MEASUREMENTS * family.measureNanos),
        family.measureNanos);
  }

  @Override
  protected void reset() {
    state = State.BREAK;
  }

  @Override
  protected void stepped(long nowNanos) {
    cadence.stepped(nowNanos);
  }

  @Override
  protected void advance(long nowNanos) {
    switch (state) {
      case BREAK -> {
        if (family == Family.SHT3X) {
          port.send(Family.SHT3X_BREAK);
          pause(BREAK_NANOS);
        }
        state = State.RESET;
      }
      case RESET -> {
        // Some chips drop off the bus before they acknowledge; the identity check decides.
        port.send(family.reset);
        pause(COMMAND_NANOS);
        state = State.IDENTIFY;
      }
      case IDENTIFY -> {
        if (required(port.send(family.identify))) {
          pause(COMMAND_NANOS);
          state = State.CHECK_IDENTITY;
        }
      }
      case CHECK_IDENTITY -> {
        if (required(port.receive(family.identityWords))) {
          state = State.MEASURE;
        }
      }
      case MEASURE -> measure(nowNanos);
      case COLLECT -> collect(nowNanos);
    }
  }

  private void measure(long nowNanos) {
    startedNanos = nowNanos;
    if (attempted(port.send(family.measure))) {
      state = State.COLLECT;
    }
    pause(family.measureNanos);
  }

  /** An answer can be read only once, so after an error the whole measurement is repeated. */
  private void collect(long nowNanos) {
    state = State.MEASURE;
    if (attempted(port.receive(2)) && isLive(stuck, 2, nowNanos)) {
      double celsius = Family.celsius(port.word(0));
      double percent = family.humidityPercent(port.word(1));
      report(TEMPERATURE, celsius);
      report(HUMIDITY, percent);
      air.set(celsius, percent, nowNanos);
      working();
      pauseForCadence(cadence, startedNanos);
    }
  }
}
