package starling.sensor.ads1115;

import static starling.sensor.SensorCounter.INVALID_SAMPLES;
import static starling.sensor.SensorCounter.TIMEOUTS;
import static starling.sensor.chip.Nanos.MILLISECOND;

import java.util.List;
import starling.sensor.Health;
import starling.sensor.bus.Board;
import starling.sensor.chip.Cadence;
import starling.sensor.chip.ChipSensor;
import starling.sensor.chip.FairLock;
import starling.sensor.chip.RegisterPort;
import starling.sensor.chip.Selection;
import starling.sensor.chip.StuckDetector;

/**
 * A sensor read through an ADS1115: for each reading it takes its turn, and converts each of its
 * inputs in single-shot mode. The chip has no ID and no checksum, so each result is believed only
 * if the configuration reads back as written. A code that repeats is checked at another gain.
 */
abstract class AnalogSensor extends ChipSensor {
  private static final int RESULT = 0;
  private static final int CONFIGURATION = 1;

  /** The top code of an ADS1015; an ADS1115's is fifteen more. */
  private static final int CLIPPED = 0x7FF0;

  private static final long SLOWEST_CONVERSION_NANOS = 140 * MILLISECOND;
  private static final String NOT_KEPT =
      "the chip does not keep its configuration: check that it is an ADS1115, that its supply is"
          + " steady, and that no other program uses it";
  private static final String NEVER_DONE = "the ADS1115 never finishes a conversion: replace it";
  private static final String OVERLOAD =
      "the input is beyond the ADS1115's range or supply: raise full_scale, or fit a divider";
  private static final String TWELVE_BITS =
      "the converter's low four bits are always zero: it is an ADS1015, with 16 times the step";

  private enum State {
    REST,
    QUEUE,
    SETTLE,
    CONVERT,
    CROSS_CHECK
  }

  private final RegisterPort registers;
  private final Converter converter;
  private final FairLock.Seat seat;
  private final Cadence cadence;
  private final double vdd;
  private final List<Input> inputs;
  private final List<Input> crossChecks;
  private final double[] volts;
  private State state = State.QUEUE;
  private Input converting;
  private int index;
  private int code;
  private long startedNanos;
  private long deadlineNanos;

  AnalogSensor(Board board, Selection selection, AnalogWiring wiring, List<Input> inputs) {
    super(board, wiring.address(), selection);
    this.inputs = inputs;
    crossChecks = inputs.stream().map(Input::atOtherGain).toList();
    registers = new RegisterPort(wiring.address().on(board));
    converter = Converter.at(wiring.address(), board);
    seat = converter.turns.newSeat();
    vdd = wiring.vdd();
    volts = new double[inputs.size()];
    converting = inputs.get(0);
    cadence = wiring.cadence();
  }

  /** Takes the sensor's volts on each input, and reports a reading or a miss. */
  abstract void accept(double[] inputVolts, long nowNanos);

  /** When to take the next reading. */
  long nextReadingNanos(long lastNanos) {
    return cadence.next(lastNanos);
  }

  /** Whether to go ahead with a reading that is due. If not, the next is tried in its time. */
  boolean isReadable(long nowNanos) {
    return true;
  }

  /** Reports a reading of the sensor's one channel. */
  final void publish(double value, String remark) {
    report(0, value);
    working(Health.OK, remark.isEmpty() && converter.hasOnly12Bits() ? TWELVE_BITS : remark);
  }

  @Override
  protected void reset() {
    state = State.QUEUE;
    seat.release();
  }

  @Override
  protected final void stepped(long nowNanos) {
    cadence.stepped(nowNanos);
    if (state == State.REST) {
      pauseUntil(nextReadingNanos(startedNanos));
    }
  }

  @Override
  protected final void advance(long nowNanos) {
    switch (state) {
      case REST, QUEUE -> queue(nowNanos);
      case SETTLE -> {
        if (isFinished(Input.POWER_ON, nowNanos)) {
          start(inputs.get(0), State.CONVERT, nowNanos);
        }
      }
      case CONVERT, CROSS_CHECK -> {
        if (isFinished(converting.startWord(), nowNanos)) {
          collect(nowNanos);
        }
      }
    }
  }

  private void queue(long nowNanos) {
    startedNanos = nowNanos;
    index = 0;
    state = State.QUEUE;
    if (!isReadable(nowNanos)) {
      rest();
    } else if (!seat.take(nowNanos)) {
      pause(FairLock.RETRY_NANOS);
    } else if (converter.idle) {
      start(inputs.get(0), State.CONVERT, nowNanos);
    } else {
      // A start is ignored while a conversion runs, so continuous mode is ended and waited out.
      state = State.SETTLE;
      deadlineNanos = nowNanos + 2 * SLOWEST_CONVERSION_NANOS;
      registers.write(CONFIGURATION, Input.POWER_ON & ~Input.IDLE, 2);
      wentThrough();
    }
  }

  private void start(Input input, State next, long nowNanos) {
    converting = input;
    converter.idle = false;
    state = next;
    deadlineNanos = nowNanos + 2 * input.worstNanos() + 10 * MILLISECOND;
    registers.write(CONFIGURATION, input.startWord(), 2);
    if (wentThrough()) {
      pause(input.worstNanos());
    }
  }

  private boolean isFinished(int expected, long nowNanos) {
    int configuration = registers.readWord(CONFIGURATION);
    if (!wentThrough()) {
      return false;
    }
    if (configuration == expected) {
      converter.idle = true;
      return true;
    }
    if ((configuration | Input.IDLE) != expected) {
      retry();
      miss(INVALID_SAMPLES, NOT_KEPT);
    } else if (nowNanos - deadlineNanos > 0) {
      retry();
      miss(TIMEOUTS, NEVER_DONE);
    } else {
      pause(MILLISECOND);
    }
    return false;
  }

  private void collect(long nowNanos) {
    int word = registers.readWord(RESULT);
    // 0000 and FFFF are voltages near zero, but also what a reset or a stuck bus gives.
    boolean confirmed =
        (word != 0 && word != 0xFFFF)
            || (registers.readWord(RESULT) == word
                && registers.readWord(CONFIGURATION) == converting.startWord());
    if (!wentThrough()) {
      return;
    }
    if (!confirmed) {
      retry();
      miss(INVALID_SAMPLES, NOT_KEPT);
    } else if (state == State.CONVERT) {
      code = (short) word;
      judge(nowNanos);
    } else if (converter.repeats((short) word) || !agrees((short) word)) {
      retry();
      miss(INVALID_SAMPLES, StuckDetector.PROBLEM);
    } else {
      keep(nowNanos);
    }
  }

  /** Whether a cross-check's code stands for the same voltage, to 5 % and a little noise. */
  private boolean agrees(int checkCode) {
    double expected = inputs.get(index).pinVolts(code) / converting.pinVolts(1);
    double clipped = Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, expected));
    return Math.abs(checkCode - clipped) <= 16 + Math.abs(clipped) / 20;
  }

  private void judge(long nowNanos) {
    if (code >= CLIPPED || code == Short.MIN_VALUE || converting.pinVolts(code) >= vdd) {
      rest();
      report(0, Double.NaN);
      miss(INVALID_SAMPLES, OVERLOAD);
    } else if (converter.repeats(code)) {
      start(crossChecks.get(index), State.CROSS_CHECK, nowNanos);
    } else {
      keep(nowNanos);
    }
  }

  private void keep(long nowNanos) {
    volts[index] = inputs.get(index).volts(code);
    if (++index < inputs.size()) {
      start(inputs.get(index), State.CONVERT, nowNanos);
    } else {
      rest();
      accept(volts, nowNanos);
    }
  }

  private boolean wentThrough() {
    boolean sound = attempted(registers);
    if (!sound) {
      retry();
    }
    return sound;
  }

  private void retry() {
    seat.release();
    state = State.QUEUE;
    pause(MILLISECOND);
  }

  private void rest() {
    seat.release();
    state = State.REST;
    pauseUntil(nextReadingNanos(startedNanos));
  }
}
