package starling.sensor.scd4x;

import static starling.sensor.SensorCounter.INVALID_SAMPLES;
import static starling.sensor.SensorCounter.TIMEOUTS;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import starling.sensor.Health;
import starling.sensor.SensorContext;
import starling.sensor.bus.BusStatus;
import starling.sensor.chip.Address;
import starling.sensor.chip.Selection;
import starling.sensor.chip.StuckDetector;
import starling.sensor.sensirion.CommandSensor;

/** Periodic measurement: the chip keeps the pace, and each sample is collected once. */
final class Scd4xSensor extends CommandSensor {
  private static final int CO2 = 0;
  private static final int TEMPERATURE = 1;
  private static final int HUMIDITY = 2;
  private static final long POLL_NANOS = 100 * MILLISECOND;

  /** Early parts are deaf for a second after power-up; this many tries outlast it. */
  private static final int STOP_TRIES = 32;

  private static final int EMPTY_INTERVALS_ALLOWED = 3;
  private static final String NEVER_READY =
      "the chip answers but does not measure: its supply must give peaks of 205 mA";
  private static final String NO_CO2 =
      "the chip reports 0 ppm or an impossible level: check its supply and soldering, or replace it";

  private enum State {
    STOP,
    ASK_SERIAL,
    COLLECT_SERIAL,
    CONFIGURE,
    START,
    ASK_READY,
    COLLECT_READY,
    COLLECT,
    STOP_TO_RECALIBRATE,
    RECALIBRATE,
    COLLECT_CORRECTION
  }

  private final Scd4xSettings settings;
  private final Recalibration recalibration;
  private final long intervalNanos;
  private final StuckDetector stuck = new StuckDetector(2);
  private State state = State.STOP;
  private int stopTries;
  private int writesDone;
  private long serial;
  private long startedNanos;
  private long deadlineNanos;

  Scd4xSensor(SensorContext node, Address address, Selection selection, Scd4xSettings settings) {
    super(node.board(), address, selection, 2);
    this.settings = settings;
    recalibration = new Recalibration(node, address, settings.recalibrationPpm());
    intervalNanos = settings.lowPower() ? 30 * SECOND : 5 * SECOND;
  }

  @Override
  protected void reset() {
    state = State.STOP;
    stopTries = 0;
    writesDone = 0;
  }

  @Override
  protected void advance(long nowNanos) {
    switch (state) {
      case STOP -> stop();
      case ASK_SERIAL ->
          proceed(port.send(Scd4x.SERIAL_NUMBER), State.COLLECT_SERIAL, Scd4x.COMMAND_NANOS);
      case COLLECT_SERIAL -> {
        proceed(port.receive(3), State.CONFIGURE, 0);
        serial = port.number(3);
      }
      case CONFIGURE -> {
        Scd4xSettings.Write write = settings.writes().get(writesDone++);
        State next = writesDone == settings.writes().size() ? State.START : State.CONFIGURE;
        proceed(port.send(write.command(), write.argument()), next, Scd4x.COMMAND_NANOS);
      }
      case START -> {
        startedNanos = nowNanos;
        deadlineNanos = nowNanos + EMPTY_INTERVALS_ALLOWED * intervalNanos;
        int command = settings.lowPower() ? Scd4x.START_LOW_POWER : Scd4x.START;
        proceed(port.send(command), State.ASK_READY, quietNanos());
      }
      case ASK_READY -> {
        pause(POLL_NANOS);
        if (attempted(port.send(Scd4x.DATA_READY))) {
          then(State.COLLECT_READY, Scd4x.COMMAND_NANOS);
        }
      }
      case COLLECT_READY -> collectReady(nowNanos);
      case COLLECT -> collect(nowNanos);
      case STOP_TO_RECALIBRATE ->
          proceed(port.send(Scd4x.STOP), State.RECALIBRATE, Scd4x.STOP_NANOS);
      case RECALIBRATE ->
          proceed(
              port.send(Scd4x.FORCE_RECALIBRATION, recalibration.ppm()),
              State.COLLECT_CORRECTION,
              Scd4x.RECALIBRATION_NANOS);
      case COLLECT_CORRECTION -> {
        if (required(port.receive(1))) {
          recalibration.finish(serial, port.word(0));
          state = State.START;
        }
      }
    }
  }

  /** The chip goes on measuring through a restart of the host, so it is always stopped first. */
  private void stop() {
    if (port.send(Scd4x.STOP)) {
      then(State.ASK_SERIAL, Scd4x.STOP_NANOS);
    } else if (port.status() != BusStatus.NACK || ++stopTries >= STOP_TRIES) {
      fail(port.status());
    } else {
      if (stopTries == 1) {
        // Another program may have powered it down. Waking is never acknowledged.
        port.send(Scd4x.WAKE);
      }
      pause(Scd4x.WAKE_NANOS);
    }
  }

  private void collectReady(long nowNanos) {
    then(State.ASK_READY, POLL_NANOS);
    if (!attempted(port.receive(1))) {
      return;
    }
    if (!Scd4x.isReady(port.word(0))) {
      if (nowNanos - deadlineNanos > 0) {
        fail(TIMEOUTS, NEVER_READY);
      }
    } else if (attempted(port.send(Scd4x.READ_MEASUREMENT))) {
      then(State.COLLECT, Scd4x.COMMAND_NANOS);
    }
  }

  private void collect(long nowNanos) {
    then(State.ASK_READY, quietNanos());
    deadlineNanos = nowNanos + EMPTY_INTERVALS_ALLOWED * intervalNanos;
    if (!attempted(port.receive(3))) {
      return;
    }
    if (port.word(CO2) == 0 || port.word(CO2) > Scd4x.MAX_PPM) {
      miss(INVALID_SAMPLES, NO_CO2);
    } else if (isLive(stuck, 3, nowNanos)) {
      report(CO2, port.word(CO2));
      report(TEMPERATURE, -45 + 175.0 * port.word(TEMPERATURE) / 0xFFFF);
      report(HUMIDITY, 100.0 * port.word(HUMIDITY) / 0xFFFF);
      working(Health.OK, recalibration.outcome());
      if (recalibration.isDue(serial, nowNanos - startedNanos)) {
        then(State.STOP_TO_RECALIBRATE, 0);
      }
    }
  }

  /** How long after one sample the next cannot be ready, even by a fast clock in the chip. */
  private long quietNanos() {
    return intervalNanos * 9 / 10;
  }

  private void proceed(boolean done, State next, long waitNanos) {
    if (required(done)) {
      then(next, waitNanos);
    }
  }

  private void then(State next, long waitNanos) {
    state = next;
    pause(waitNanos);
  }
}
