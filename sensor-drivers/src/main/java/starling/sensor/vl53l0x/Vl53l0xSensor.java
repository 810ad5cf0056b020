package starling.sensor.vl53l0x;

import static starling.sensor.SensorCounter.INVALID_SAMPLES;
import static starling.sensor.SensorCounter.TIMEOUTS;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import starling.sensor.Channel;
import starling.sensor.bus.Board;
import starling.sensor.bus.BusTraffic;
import starling.sensor.chip.AmbientAir;
import starling.sensor.chip.Cadence;
import starling.sensor.chip.ChipSensor;
import starling.sensor.chip.Mean;
import starling.sensor.chip.RegisterPort;
import starling.sensor.chip.Selection;
import starling.sensor.chip.StuckDetector;

/** Ranges, and checks the status of every sample. Nothing in sight is no reading and no fault. */
final class Vl53l0xSensor extends ChipSensor {
  private static final int RANGE = 0;
  private static final int SIGNAL = 1;
  private static final int AMBIENT = 2;
  private static final int STATUS = 3;
  private static final int STATUS_VALID = 11;

  /** Statuses 1 to 3 are faults of the laser, and 0 is no measurement at all. */
  private static final int LAST_FAULT_STATUS = 3;

  /** 8190 and 8191 stand for no target. */
  private static final int NO_TARGET_MILLIMETRES = 8190;

  private static final long POLL_NANOS = 2 * MILLISECOND;
  private static final double RECALIBRATION_CELSIUS = 8;
  private static final String SILENT = "the chip has stopped measuring: check its supply";
  private static final String BROKEN =
      "the chip reports a laser fault, or blank results: check its supply and wiring, or replace it";

  private enum State {
    BOOT,
    INITIALISE,
    START,
    COLLECT,
    REST
  }

  private final Vl53l0xSettings settings;
  private final RegisterPort registers;
  private final Protocol protocol;
  private final Boot boot;
  private final Initialisation initialisation;
  private final Cadence cadence;
  private final AmbientAir air;
  private final StuckDetector stuck = new StuckDetector(4);
  private State state = State.BOOT;
  private long startedNanos;
  private long deadlineNanos;
  private long calibratedNanos;
  private double calibratedCelsius;

  Vl53l0xSensor(Board board, Selection selection, Vl53l0xSettings settings) {
    super(board, settings.address(), selection);
    this.settings = settings;
    registers = new RegisterPort(settings.address().on(board));
    Timing timing = new Timing(registers);
    protocol = new Protocol(registers, timing);
    boot = new Boot(board, settings, registers, protocol);
    initialisation = new Initialisation(protocol, timing, settings);
    cadence = cadence(settings);
    air = AmbientAir.of(board);
    averageWith(STATUS, Mean.latest());
  }

  private static Cadence cadence(Vl53l0xSettings settings) {
    long periodNanos = settings.periodNanos();
    return new Cadence(periodNanos, periodNanos, settings.budgetNanos() + 2 * POLL_NANOS);
  }

  /** The chip is polled through the last tenth of each measurement. */
  static double cyclesPerSecond(Vl53l0xSettings settings) {
    double polls = 2 + settings.budgetNanos() / 10.0 / POLL_NANOS;
    double collecting =
        polls * BusTraffic.exchange(1, 1)
            + BusTraffic.exchange(1, Protocol.RESULT_BYTES)
            + BusTraffic.transfer(2);
    if (settings.continuous()) {
      return collecting * SECOND / settings.budgetNanos();
    }
    double starting = 8 * BusTraffic.transfer(2) + BusTraffic.exchange(1, 2);
    return (starting + collecting) * cadence(settings).perSecond() + 4 * BusTraffic.exchange(1, 2);
  }

  /** A range describes the middle of its timing budget, and is collected at the end. */
  static double ageInPeriods(Vl53l0xSettings settings) {
    return settings.continuous()
        ? Channel.MEAN_OVER_PERIOD + settings.budgetNanos() / 2.0 / settings.periodNanos()
        : cadence(settings).ageInPeriods();
  }

  @Override
  protected void reset() {
    state = State.BOOT;
    boot.restart();
    initialisation.restart();
  }

  @Override
  protected void stepped(long nowNanos) {
    cadence.stepped(nowNanos);
    if (state == State.REST) {
      rest(nowNanos);
    }
  }

  @Override
  protected void advance(long nowNanos) {
    switch (state) {
      case BOOT -> follow(boot, State.INITIALISE, nowNanos);
      case INITIALISE -> {
        calibratedNanos = nowNanos;
        calibratedCelsius = Double.NaN;
        follow(initialisation, State.START, nowNanos);
      }
      case START -> {
        protocol.start(settings.continuous());
        if (required(registers)) {
          startedNanos = nowNanos;
          expectSample(nowNanos);
        }
      }
      case COLLECT -> collect(nowNanos);
      case REST -> checkIn(nowNanos);
    }
  }

  private void follow(Procedure procedure, State next, long nowNanos) {
    pause(procedure.advance(nowNanos));
    if (!required(registers)) {
      return;
    }
    if (!procedure.problem().isEmpty()) {
      fail(procedure.counter(), procedure.problem());
    } else if (procedure.isDone()) {
      state = next;
    }
  }

  private void expectSample(long nowNanos) {
    state = State.COLLECT;
    deadlineNanos = nowNanos + 2 * settings.budgetNanos() + 50 * MILLISECOND;
    pauseUntil(nowNanos + settings.budgetNanos() * 9 / 10 - POLL_NANOS);
  }

  private void collect(long nowNanos) {
    pause(POLL_NANOS);
    int interrupt = protocol.interruptStatus();
    if (!attempted(registers)) {
      return;
    }
    if ((interrupt & 0x07) == 0) {
      if (nowNanos - deadlineNanos > 0) {
        expectSample(nowNanos);
        miss(TIMEOUTS, SILENT);
      }
      return;
    }
    // Bits that the chip never sets: the answer is the bus's, and the result may be an old one.
    if (interrupt == 0xFF) {
      miss(INVALID_SAMPLES, BROKEN);
      return;
    }
    byte[] block = protocol.collect();
    if (attempted(registers)) {
      planNext(nowNanos);
      publish(block, (interrupt & 0x18) != 0, nowNanos);
    }
  }

  private void planNext(long nowNanos) {
    double celsius = air.celsius(nowNanos);
    calibratedCelsius = Double.isNaN(calibratedCelsius) ? celsius : calibratedCelsius;
    if (nowNanos - calibratedNanos >= settings.recalibrationNanos()
        || Math.abs(celsius - calibratedCelsius) > RECALIBRATION_CELSIUS) {
      initialisation.renewCalibration();
      state = State.INITIALISE;
    } else if (settings.continuous()) {
      expectSample(nowNanos);
    } else {
      rest(nowNanos);
    }
  }

  private void publish(byte[] block, boolean rangeError, long nowNanos) {
    int status = block[0] >> 3 & 0x0F;
    int millimetres = RegisterPort.word(block, 10);
    if (status <= LAST_FAULT_STATUS || RegisterPort.isBlank(block, Protocol.RESULT_BYTES)) {
      miss(INVALID_SAMPLES, BROKEN);
      return;
    }
    boolean inSight = millimetres < NO_TARGET_MILLIMETRES;
    if (inSight && status == STATUS_VALID && !rangeError) {
      if (stuck.isStuck(block, Protocol.RESULT_BYTES, nowNanos)) {
        miss(INVALID_SAMPLES, StuckDetector.PROBLEM);
        return;
      }
      report(RANGE, millimetres / 1000.0);
    } else if (inSight) {
      count(INVALID_SAMPLES, 1);
    }
    report(SIGNAL, RegisterPort.word(block, 6) / 128.0);
    report(AMBIENT, RegisterPort.word(block, 8) / 128.0);
    report(STATUS, status);
    working();
  }

  private void rest(long nowNanos) {
    state = State.REST;
    pauseUntil(nowNanos + Math.min(SECOND / 4, cadence.next(startedNanos) - nowNanos));
  }

  /** A resting chip that has lost power would block 0x29 for its neighbours until the next shot. */
  private void checkIn(long nowNanos) {
    boolean wasReset = protocol.isFresh();
    if (!required(registers)) {
      return;
    }
    if (wasReset) {
      fail(INVALID_SAMPLES, SILENT);
    } else if (nowNanos - cadence.next(startedNanos) >= 0) {
      state = State.START;
    } else {
      rest(nowNanos);
    }
  }
}
