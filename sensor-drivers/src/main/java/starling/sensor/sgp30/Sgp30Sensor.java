package starling.sensor.sgp30;

import static starling.sensor.SensorCounter.INVALID_SAMPLES;
import static starling.sensor.chip.Nanos.HOUR;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.MINUTE;
import static starling.sensor.chip.Nanos.SECOND;

import starling.sensor.Channel;
import starling.sensor.Health;
import starling.sensor.SensorContext;
import starling.sensor.chip.Address;
import starling.sensor.chip.AmbientAir;
import starling.sensor.chip.Selection;
import starling.sensor.chip.StuckDetector;
import starling.sensor.sensirion.CommandSensor;

/**
 * Measures once a second whatever the period, as the chip's baseline algorithm demands.
 *
 * <p>After a dip in its supply the chip answers 400 ppm and 0 ppb, which is also what clean air
 * gives, and it has no reset flag. So that answer is believed only while the chip has a baseline. A
 * sound chip may have none for its first hour. Until then the answer is merely left unused, unless
 * it comes as a sudden drop.
 */
final class Sgp30Sensor extends CommandSensor {
  private static final int ECO2 = 0;
  private static final int TVOC = 1;

  /** The chip's 15 s of fixed answers, and room for its clock to be slow. */
  private static final long WARM_UP_NANOS = 15_500 * MILLISECOND;

  private static final long LEARNING_NANOS = 12 * HOUR;

  /** Sensirion's driver expects the first baseline after about an hour. */
  private static final long FIRST_BASELINE_NANOS = 90 * MINUTE;

  /** Real air does not clear from this level to none within one measurement. */
  private static final int DIRTY_AIR_PPM = 500;

  private static final long TICK_LEAD_NANOS = 200 * MILLISECOND;
  private static final long MAX_NUDGE_NANOS = 30 * MILLISECOND;
  private static final String WRONG_CHIP = "the chip is not an SGP30: its feature set is another's";
  private static final String LOST_STATE =
      "the chip has lost its baseline, as it does when its supply dips: check the supply";
  private static final String UNPROVEN =
      "400 ppm with 0 ppb is not used until the chip has a baseline, about an hour after its start,"
          + " since a chip that has lost its supply answers the same: no action is needed";
  private static final String IMPOSSIBLE = "the chip's answers are outside its range: replace it";
  private static final String SATURATED = "the gas is beyond the chip's range of 60000";

  private enum State {
    ASK_SERIAL,
    ASK_FEATURES,
    INIT,
    RESTORE,
    COMPENSATE,
    MEASURE,
    COLLECT,
    COLLECT_BASELINE
  }

  private final StoredBaseline stored;
  private final AmbientAir air;
  private final boolean compensated;
  private final boolean alignable;
  private final StuckDetector stuck = new StuckDetector(60);
  private State state = State.ASK_SERIAL;
  private long serial;
  private int humidityWord;
  private long tickNanos;
  private long nudgeNanos;
  private long warmNanos;
  private long saveNanos;
  private boolean hadBaseline;
  private boolean cleanAirPending;
  private boolean cleanAirUnused;
  private int lastEco2;
  private long baselinePatienceNanos = FIRST_BASELINE_NANOS;

  Sgp30Sensor(
      SensorContext node,
      Address address,
      Selection selection,
      boolean compensated,
      long periodNanos) {
    super(node.board(), address, selection, 2);
    this.compensated = compensated;
    stored = new StoredBaseline(node, address);
    air = AmbientAir.of(node.board());
    alignable = periodNanos % SECOND == 0;
  }

  /**
   * In a period of whole seconds the last tick is just before the end, and the rest are earlier.
   */
  static double ageInPeriods(long periodNanos) {
    return periodNanos % SECOND == 0
        ? (TICK_LEAD_NANOS - Sgp30.COMMAND_NANOS + (periodNanos - SECOND) / 2.0) / periodNanos
        : Channel.MEAN_OVER_PERIOD;
  }

  @Override
  protected void reset() {
    state = State.ASK_SERIAL;
  }

  /**
   * Drifts the tick to just before the end of a step, so that jitter leaves no step without one.
   */
  @Override
  protected void stepped(long nowNanos) {
    if (alignable) {
      long early = Math.floorMod(nowNanos - TICK_LEAD_NANOS - tickNanos + SECOND / 2, SECOND);
      nudgeNanos = Math.max(-MAX_NUDGE_NANOS, Math.min(MAX_NUDGE_NANOS, early - SECOND / 2));
    }
  }

  @Override
  protected void advance(long nowNanos) {
    switch (state) {
      case ASK_SERIAL -> {
        if (required(port.send(Sgp30.SERIAL_NUMBER))) {
          then(State.ASK_FEATURES);
        }
      }
      case ASK_FEATURES -> {
        if (required(port.receive(3) && port.send(Sgp30.FEATURE_SET))) {
          serial = port.number(3);
          then(State.INIT);
        }
      }
      case INIT -> init();
      case RESTORE -> restore(nowNanos);
      case COMPENSATE -> compensate(nowNanos);
      case MEASURE -> {
        if (attempted(port.send(Sgp30.MEASURE))) {
          then(State.COLLECT);
        } else {
          awaitTick(nowNanos);
        }
      }
      case COLLECT -> collect(nowNanos);
      case COLLECT_BASELINE -> collectBaseline(nowNanos);
    }
  }

  private void init() {
    if (!required(port.receive(1))) {
      return;
    }
    if (!Sgp30.isSupported(port.word(0))) {
      fail(INVALID_SAMPLES, WRONG_CHIP);
    } else if (required(port.send(Sgp30.INIT))) {
      then(State.RESTORE);
    }
  }

  private void restore(long nowNanos) {
    long baseline = stored.load(serial);
    hadBaseline = baseline != StoredBaseline.NONE;
    tickNanos = nowNanos;
    warmNanos = nowNanos + WARM_UP_NANOS;
    saveNanos = nowNanos + (hadBaseline ? HOUR : LEARNING_NANOS);
    humidityWord = -1;
    lastEco2 = 0;
    cleanAirUnused = false;
    // The chip takes the two words in the opposite order to that in which it gives them.
    int tvocWord = (int) baseline & 0xFFFF;
    if (!hadBaseline || required(port.send(Sgp30.SET_BASELINE, tvocWord, (int) (baseline >> 16)))) {
      then(State.COMPENSATE);
    }
  }

  /**
   * The wait is the same whether or not a value is sent, to keep the measurements evenly spaced.
   */
  private void compensate(long nowNanos) {
    int word = compensated ? Sgp30.humidityWord(air.gramsPerCubicMetre(nowNanos)) : 0;
    then(State.MEASURE);
    if (word != humidityWord && attempted(port.send(Sgp30.SET_HUMIDITY, word))) {
      humidityWord = word;
      pause(Sgp30.COMMAND_NANOS);
    }
  }

  private void collect(long nowNanos) {
    if (!attempted(port.receive(2))) {
      awaitTick(nowNanos);
      return;
    }
    if (nowNanos - warmNanos < 0) {
      working(Health.STARTING, "");
      awaitTick(nowNanos);
      return;
    }
    cleanAirPending = port.word(ECO2) == Sgp30.CLEAN_AIR_PPM && port.word(TVOC) == 0;
    boolean sound = cleanAirPending || publish(nowNanos);
    boolean askBaseline = cleanAirPending || !hadBaseline || nowNanos - saveNanos >= 0;
    if (sound && askBaseline && attempted(port.send(Sgp30.GET_BASELINE))) {
      then(State.COLLECT_BASELINE);
    } else {
      awaitTick(nowNanos);
    }
  }

  private boolean publish(long nowNanos) {
    int eco2 = port.word(ECO2);
    int tvoc = port.word(TVOC);
    if (eco2 < Sgp30.CLEAN_AIR_PPM || Math.max(eco2, tvoc) > Sgp30.SATURATED) {
      miss(INVALID_SAMPLES, IMPOSSIBLE);
      return false;
    }
    boolean saturated = Math.max(eco2, tvoc) == Sgp30.SATURATED;
    if (!saturated && !isLive(stuck, 2, nowNanos)) {
      return false;
    }
    report(ECO2, eco2 == Sgp30.SATURATED ? Double.NaN : eco2);
    report(TVOC, tvoc == Sgp30.SATURATED ? Double.NaN : tvoc);
    count(INVALID_SAMPLES, saturated ? 1 : 0);
    lastEco2 = eco2;
    String remark = cleanAirUnused ? UNPROVEN : "";
    working(Health.OK, saturated ? SATURATED : remark);
    return true;
  }

  private void collectBaseline(long nowNanos) {
    awaitTick(nowNanos);
    if (!attempted(port.receive(2))) {
      return;
    }
    long baseline = port.number(2);
    if (baseline == StoredBaseline.NONE) {
      if (cleanAirPending) {
        judgeCleanAirWithNoBaseline(nowNanos);
      }
      return;
    }
    hadBaseline = true;
    cleanAirUnused = false;
    if (cleanAirPending) {
      report(ECO2, Sgp30.CLEAN_AIR_PPM);
      report(TVOC, 0);
      working();
    }
    if (nowNanos - saveNanos >= 0) {
      stored.save(serial, baseline);
      saveNanos = nowNanos + HOUR;
    }
  }

  private void judgeCleanAirWithNoBaseline(long nowNanos) {
    if (hadBaseline || lastEco2 >= DIRTY_AIR_PPM) {
      fail(INVALID_SAMPLES, LOST_STATE);
    } else if (nowNanos - warmNanos > baselinePatienceNanos) {
      // A start discards what the chip has learnt, so a slow learner gets longer each time.
      baselinePatienceNanos = Math.min(2 * baselinePatienceNanos, 2 * LEARNING_NANOS);
      fail(INVALID_SAMPLES, LOST_STATE);
    } else {
      cleanAirUnused = true;
      working(Health.OK, UNPROVEN);
    }
  }

  private void then(State next) {
    state = next;
    pause(Sgp30.COMMAND_NANOS);
  }

  /** Ticks that a stalled host has missed are skipped, not made up in a burst. */
  private void awaitTick(long nowNanos) {
    if (state != State.ASK_SERIAL) {
      state = State.COMPENSATE;
      tickNanos += nudgeNanos + SECOND * (1 + Math.max(0, nowNanos - tickNanos) / SECOND);
      nudgeNanos = 0;
      pauseUntil(tickNanos);
    }
  }
}
