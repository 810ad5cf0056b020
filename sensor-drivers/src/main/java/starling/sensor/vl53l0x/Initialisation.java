package starling.sensor.vl53l0x;

import static starling.sensor.SensorCounter.INVALID_SAMPLES;
import static starling.sensor.chip.Nanos.MICROSECOND;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Takes a chip from its power-on state to ready for ranging, or renews its calibration. */
final class Initialisation extends Procedure {
  private static final String NO_ANSWER =
      "the chip does not finish initialising: check its supply, or replace it";
  private static final String BAD_SPADS =
      "the chip's factory SPAD count is impossible, and it sees too little of its own laser to calibrate one: check its supply, or replace it";
  private static final String BAD_TIMING =
      "the chip's timing registers are impossible: check its supply and wiring";

  private enum Stage {
    BEGIN,
    REQUEST_SPAD_INFO,
    COLLECT_SPAD_INFO,
    CHOOSE_SPADS,
    TUNE,
    CHOOSE_STEPS,
    CALIBRATE_VOLTAGE,
    CALIBRATE_PHASE,
    END_CALIBRATION,
    RESTORE_STEPS,
    TRY_SPADS,
    JUDGE_SPADS,
    SET_BUDGET,
    SET_SIGNAL_LIMIT,
    LENGTHEN_PRE_RANGE,
    LENGTHEN_FINAL,
    STOP,
    CLEAR_LATE_SAMPLE
  }

  private static final List<Stage> PHASE_CALIBRATION =
      List.of(Stage.CALIBRATE_PHASE, Stage.END_CALIBRATION, Stage.RESTORE_STEPS);

  private final Protocol protocol;
  private final Timing timing;
  private final Vl53l0xSettings settings;
  private final ReferenceSpads spads = new ReferenceSpads();
  private final List<Stage> whole = new ArrayList<>();
  private final List<Stage> renewal = new ArrayList<>();
  private List<Stage> plan = whole;
  private int next;
  private int tuningPart;

  Initialisation(Protocol protocol, Timing timing, Vl53l0xSettings settings) {
    this.protocol = protocol;
    this.timing = timing;
    this.settings = settings;
    Collections.addAll(
        whole, Stage.BEGIN, Stage.REQUEST_SPAD_INFO, Stage.COLLECT_SPAD_INFO, Stage.CHOOSE_SPADS);
    whole.addAll(Collections.nCopies(Protocol.TUNING_PARTS, Stage.TUNE));
    Collections.addAll(whole, Stage.CHOOSE_STEPS, Stage.CALIBRATE_VOLTAGE, Stage.END_CALIBRATION);
    whole.addAll(PHASE_CALIBRATION);
    Collections.addAll(whole, Stage.TRY_SPADS, Stage.JUDGE_SPADS, Stage.SET_BUDGET);
    // The tuning sets the default limit, and would undo another that came before it.
    if (settings.signalLimit() != Vl53l0xSettings.DEFAULT_SIGNAL_LIMIT) {
      whole.add(Stage.SET_SIGNAL_LIMIT);
    }
    if (settings.longRange()) {
      for (Stage lengthen : List.of(Stage.LENGTHEN_PRE_RANGE, Stage.LENGTHEN_FINAL)) {
        Collections.addAll(whole, lengthen, Stage.SET_BUDGET);
        whole.addAll(PHASE_CALIBRATION);
      }
    }
    if (settings.continuous()) {
      Collections.addAll(renewal, Stage.STOP, Stage.CLEAR_LATE_SAMPLE);
    }
    Collections.addAll(renewal, Stage.CALIBRATE_VOLTAGE, Stage.END_CALIBRATION);
    renewal.addAll(PHASE_CALIBRATION);
  }

  /** Starts from the chip's power-on state. */
  void restart() {
    follow(whole);
  }

  /** Starts on a chip that is ranging. */
  void renewCalibration() {
    follow(renewal);
  }

  private void follow(List<Stage> stages) {
    begin();
    plan = stages;
    next = 0;
    tuningPart = 0;
  }

  @Override
  void stage(long nowNanos) {
    Stage stage = plan.get(next);
    if (isReadyFor(stage, nowNanos)) {
      perform(stage);
      if (++next == plan.size()) {
        finish();
      }
    }
  }

  private boolean isReadyFor(Stage stage, long nowNanos) {
    return switch (stage) {
      case COLLECT_SPAD_INFO -> await(protocol.isSpadInfoReady(), nowNanos, NO_ANSWER);
      case END_CALIBRATION -> await((protocol.interruptStatus() & 7) != 0, nowNanos, NO_ANSWER);
      case JUDGE_SPADS ->
          spads.isSettled() || await((protocol.interruptStatus() & 7) != 0, nowNanos, NO_ANSWER);
      default -> true;
    };
  }

  private void perform(Stage stage) {
    switch (stage) {
      case BEGIN -> protocol.begin();
      case REQUEST_SPAD_INFO -> protocol.requestSpadInfo();
      case COLLECT_SPAD_INFO -> protocol.collectSpadInfo();
      case CHOOSE_SPADS -> protocol.chooseSpads(spads);
      case TRY_SPADS -> {
        if (!spads.isSettled()) {
          protocol.startReferenceMeasurement();
        }
      }
      case JUDGE_SPADS -> {
        if (!spads.isSettled()) {
          expect(spads.measured(protocol.collectReferenceRate()), BAD_SPADS);
          protocol.enableSpads(spads.map());
          // Goes back to TRY_SPADS, which does nothing once the choice is made.
          next -= 2;
        }
      }
      case TUNE -> protocol.tune(tuningPart++);
      case CHOOSE_STEPS -> expect(protocol.chooseSteps(), BAD_TIMING);
      case CALIBRATE_VOLTAGE -> protocol.startVoltageCalibration();
      case CALIBRATE_PHASE -> protocol.startPhaseCalibration();
      case END_CALIBRATION -> protocol.endCalibration();
      case RESTORE_STEPS -> protocol.restoreSteps();
      case SET_BUDGET -> expect(timing.setBudget(settings.budgetNanos() / MICROSECOND), BAD_TIMING);
      case SET_SIGNAL_LIMIT -> protocol.setSignalLimit(settings.signalLimit());
      case LENGTHEN_PRE_RANGE -> expect(timing.lengthenPreRangePulses(), BAD_TIMING);
      case LENGTHEN_FINAL -> expect(timing.lengthenFinalPulses(), BAD_TIMING);
      case STOP -> {
        protocol.stop();
        pause(settings.budgetNanos() * 11 / 10);
      }
      case CLEAR_LATE_SAMPLE -> protocol.clearInterrupt();
    }
  }

  private void expect(boolean sound, String problem) {
    if (!sound) {
      giveUp(INVALID_SAMPLES, problem);
    }
  }
}
