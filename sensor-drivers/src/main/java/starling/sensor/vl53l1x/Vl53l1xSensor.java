package starling.sensor.vl53l1x;

import static starling.sensor.SensorCounter.INVALID_SAMPLES;
import static starling.sensor.SensorCounter.TIMEOUTS;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import starling.sensor.bus.Board;
import starling.sensor.chip.ChipSensor;
import starling.sensor.chip.Mean;
import starling.sensor.chip.RegisterPort;
import starling.sensor.chip.Selection;
import starling.sensor.chip.StuckDetector;

/** Ranges at the chip's own pace, and checks each sample's status. Nothing in sight is no fault. */
final class Vl53l1xSensor extends ChipSensor {
  private static final int RANGE = 0;
  private static final int SIGNAL = 1;
  private static final int AMBIENT = 2;
  private static final int STATUS = 3;
  private static final int STATUS_VALID = 9;

  /** Statuses 1 to 3, and 17, are faults of the hardware, and 0 is no measurement at all. */
  private static final int LAST_FAULT_STATUS = 3;

  private static final int CLIPPING_FAULT_STATUS = 17;
  private static final int COUNT_AT = 2;
  private static final int AMBIENT_AT = 7;
  private static final int RANGE_AT = 13;
  private static final int SIGNAL_AT = 15;
  private static final long CALIBRATION_DEADLINE_NANOS = SECOND;
  private static final String SILENT = "the chip has stopped measuring: check its supply";
  private static final String SETTINGS_LOST =
      "the chip does not keep its settings, as when its supply dips: check the supply and wiring";
  private static final String BROKEN =
      "the chip reports a laser fault, or blank results: check its supply and wiring, or replace it";

  private enum State {
    WAKE,
    CONFIGURE,
    CALIBRATE,
    COLLECT
  }

  private final Vl53l1xSettings settings;
  private final RegisterPort registers;
  private final Vl53l1x chip;
  private final Vl53l1xBoot wakening;
  private final StuckDetector stuck = new StuckDetector(4);
  private State state = State.WAKE;
  private int part;
  private int lastCount;
  private long deadlineNanos;

  Vl53l1xSensor(Board board, Selection selection, Vl53l1xSettings settings) {
    super(board, settings.address(), selection);
    this.settings = settings;
    registers = new RegisterPort(settings.address().on(board), 2);
    chip = new Vl53l1x(registers, settings);
    wakening = new Vl53l1xBoot(board, settings, registers);
    averageWith(STATUS, Mean.latest());
  }

  @Override
  protected void reset() {
    state = State.WAKE;
    part = 0;
    wakening.restart();
  }

  @Override
  protected void advance(long nowNanos) {
    switch (state) {
      case WAKE -> {
        String problem = wakening.advance(nowNanos);
        pause(Vl53l1xBoot.PAUSE_NANOS);
        state = wakening.isDone() ? State.CONFIGURE : State.WAKE;
        if (required(registers) && !problem.isEmpty()) {
          fail(INVALID_SAMPLES, problem);
        }
      }
      case CONFIGURE -> {
        chip.configure(part++);
        if (part == Vl53l1x.CONFIGURATION_PARTS) {
          registers.write(Vl53l1x.MODE, Vl53l1x.START);
          state = State.CALIBRATE;
          deadlineNanos = nowNanos + CALIBRATION_DEADLINE_NANOS;
        }
        required(registers);
      }
      case CALIBRATE -> {
        if (isReady(nowNanos)) {
          startRanging(nowNanos);
        }
      }
      case COLLECT -> {
        if (isReady(nowNanos)) {
          collect(nowNanos);
        }
      }
    }
  }

  /** A reset turns the flag's polarity round, so the two are read together. */
  private boolean isReady(long nowNanos) {
    pause(settings.pollNanos());
    int polarityAndFlag = registers.readWord(Vl53l1x.INTERRUPT_POLARITY);
    if (!attempted(registers)) {
      return false;
    }
    if (polarityAndFlag >> 8 != Vl53l1x.ACTIVE_HIGH) {
      miss(INVALID_SAMPLES, SETTINGS_LOST);
      return false;
    }
    boolean ready = (polarityAndFlag & 1) != 0;
    if (!ready && nowNanos - deadlineNanos > 0) {
      fail(TIMEOUTS, SILENT);
    }
    return ready;
  }

  private void startRanging(long nowNanos) {
    registers.write(Vl53l1x.INTERRUPT_CLEAR, 0x01);
    registers.write(Vl53l1x.MODE, Vl53l1x.STOP);
    chip.keepCalibration();
    boolean timed = chip.setTiming();
    registers.write(Vl53l1x.INTERRUPT_CLEAR, 0x01);
    registers.write(Vl53l1x.MODE, Vl53l1x.START);
    state = State.COLLECT;
    lastCount = -1;
    expectSample(nowNanos);
    if (required(registers) && !timed) {
      fail(INVALID_SAMPLES, BROKEN);
    }
  }

  private void expectSample(long nowNanos) {
    deadlineNanos = nowNanos + 3 * settings.budgetNanos() + 200 * MILLISECOND;
    pauseUntil(nowNanos + settings.budgetNanos() - settings.pollNanos());
  }

  private void collect(long nowNanos) {
    byte[] result = registers.readBlock(Vl53l1x.RESULT, Vl53l1x.RESULT_BYTES);
    registers.write(Vl53l1x.INTERRUPT_CLEAR, 0x01);
    if (!attempted(registers)) {
      return;
    }
    expectSample(nowNanos);
    int status = result[0] & 0x1F;
    int count = result[COUNT_AT] & 0xFF;
    boolean repeated = count == lastCount;
    lastCount = count;
    if (status <= LAST_FAULT_STATUS
        || status == CLIPPING_FAULT_STATUS
        || RegisterPort.isBlank(result, Vl53l1x.RESULT_BYTES)) {
      miss(INVALID_SAMPLES, BROKEN);
      return;
    }
    // The count goes on even if the values are stuck.
    result[COUNT_AT] = 0;
    if (repeated
        || (status == STATUS_VALID && stuck.isStuck(result, Vl53l1x.RESULT_BYTES, nowNanos))) {
      miss(INVALID_SAMPLES, StuckDetector.PROBLEM);
      return;
    }
    // The first sample has no other to check it against, so a far target may have wrapped round.
    if (status == STATUS_VALID && count != 0) {
      report(RANGE, RegisterPort.word(result, RANGE_AT) / 1000.0);
    }
    report(SIGNAL, RegisterPort.word(result, SIGNAL_AT) / 128.0);
    report(AMBIENT, RegisterPort.word(result, AMBIENT_AT) / 128.0);
    report(STATUS, status);
    working();
  }
}
