package starling.sensor.mpu6050;

import static starling.sensor.SensorCounter.INVALID_SAMPLES;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import starling.sensor.Health;
import starling.sensor.bus.Board;
import starling.sensor.chip.Address;
import starling.sensor.chip.ByteMessage;
import starling.sensor.chip.ChipSensor;
import starling.sensor.chip.GyroBias;
import starling.sensor.chip.GyroSettings;
import starling.sensor.chip.RegisterPort;
import starling.sensor.chip.Selection;
import starling.sensor.chip.StuckDetector;
import starling.sensor.chip.TimeMean;

/**
 * Reads all seven values in one burst at a fixed rate. The chip has no checksum, and resets to
 * sleep without a bus error, so its settings are read back every second and after a blank burst.
 */
final class Mpu6050Sensor extends ChipSensor {
  private static final int SAMPLE_RATE_DIVIDER = 0x19;
  private static final int SETTINGS_OF_EVERY_PART = 4;
  private static final int FIRST_VALUE = 0x3B;
  private static final int POWER = 0x6B;
  private static final int POWER_RESET = 0x80;
  private static final int POWER_AWAKE_ON_GYRO_CLOCK = 0x01;
  static final int BURST_BYTES = 14;
  private static final int TEMPERATURE = 3;
  private static final int RATE_X = 4;
  private static final int AXES = 3;
  private static final long SETTLE_NANOS = 101 * MILLISECOND;

  /** The gyro's bandwidth for filter codes 1 to 6. */
  private static final int[] BANDWIDTHS_HERTZ = {188, 98, 42, 20, 10, 5};

  /** Ten times the chip's noise, and its largest offset over the temperature range. */
  private static final double REST_SD = 0.5;

  private static final double MAX_OFFSET = 40;
  private static final String SETTINGS_LOST =
      "the chip does not keep its settings, as when its supply dips: check the supply and wiring";
  private static final String BLANK = "the chip gives only zeros or only FF: check the wiring";
  private static final String SATURATED =
      "the motion is beyond the chip's range: raise gyro_range or accel_range";

  private enum State {
    RESET,
    WAKE,
    CONFIGURE,
    READ
  }

  private final RegisterPort registers;
  private final Selection selection;
  private final Ranges ranges;
  private final long intervalNanos;

  /**
   * Registers 19 to 1D: divider, filter, gyro range, accelerometer range, and on later parts the
   * accelerometer's own filter, whose codes give nearly the gyro's bandwidths.
   */
  private final int[] configuration;

  private final GyroBias bias;
  private final double[] rates = new double[AXES];
  private final StuckDetector stuck = new StuckDetector(3);
  private final ByteMessage wrongId =
      new ByteMessage("unexpected ID ", ": the chip at this address is not an MPU-6050");
  private State state = State.RESET;
  private MpuVariant part = MpuVariant.MPU_6050;
  private long verifiedNanos;
  private long saturatedUntilNanos;

  Mpu6050Sensor(
      Board board, Address address, Selection selection, GyroSettings gyro, Ranges ranges) {
    super(board, address, selection);
    this.selection = selection;
    this.ranges = ranges;
    registers = new RegisterPort(address.on(board));
    intervalNanos = gyro.intervalNanos();
    int millis = (int) (intervalNanos / MILLISECOND);
    configuration =
        new int[] {
          millis - 1,
          filterCode(millis),
          ranges.gyroCode() << 3,
          ranges.accelCode() << 3,
          filterCode(millis)
        };
    bias = new GyroBias(board, gyro, AXES, REST_SD, MAX_OFFSET);
    saturatedUntilNanos = board.nowNanos();
    for (int axis = 0; axis < AXES; axis++) {
      averageWith(RATE_X + axis, new TimeMean());
    }
  }

  /** The widest filter that stays under half the rate of reading. */
  private static int filterCode(int intervalMillis) {
    int code = 1;
    while (code < BANDWIDTHS_HERTZ.length && BANDWIDTHS_HERTZ[code - 1] * intervalMillis >= 500) {
      code++;
    }
    return code;
  }

  @Override
  protected void reset() {
    state = State.RESET;
    bias.interrupt();
  }

  @Override
  protected void advance(long nowNanos) {
    switch (state) {
      case RESET -> identifyAndReset();
      case WAKE -> {
        registers.write(POWER, POWER_AWAKE_ON_GYRO_CLOCK);
        if (required(registers)) {
          state = State.CONFIGURE;
          pause(SETTLE_NANOS);
        }
      }
      case CONFIGURE -> {
        int settings =
            part.hasAccelerometerFilter() ? configuration.length : SETTINGS_OF_EVERY_PART;
        for (int i = 0; i < settings; i++) {
          registers.write(SAMPLE_RATE_DIVIDER + i, configuration[i]);
        }
        if (keepsSettings(nowNanos)) {
          state = State.READ;
          // The registers hold a sample at the old scale until the next is taken.
          pause(2 * intervalNanos);
        }
      }
      case READ -> read(nowNanos);
    }
  }

  /** Settings outlive a restart of the host, so the chip is always reset. */
  private void identifyAndReset() {
    int id = registers.read(MpuVariant.WHO_AM_I);
    if (!required(registers)) {
      return;
    }
    MpuVariant found = MpuVariant.withId(id);
    if (found == null) {
      fail(INVALID_SAMPLES, wrongId.about(id));
      return;
    }
    part = found;
    registers.write(POWER, POWER_RESET);
    if (required(registers)) {
      state = State.WAKE;
      pause(SETTLE_NANOS);
    }
  }

  private boolean keepsSettings(long nowNanos) {
    verifiedNanos = nowNanos;
    boolean kept = registers.read(POWER) == POWER_AWAKE_ON_GYRO_CLOCK;
    boolean all = part.hasAccelerometerFilter() && part.isDocumented();
    int settings = all ? configuration.length : SETTINGS_OF_EVERY_PART;
    byte[] actual = registers.readBlock(SAMPLE_RATE_DIVIDER, settings);
    for (int i = 0; i < settings; i++) {
      kept &= (actual[i] & 0xFF) == configuration[i];
    }
    if (!required(registers)) {
      return false;
    }
    if (!kept) {
      fail(INVALID_SAMPLES, SETTINGS_LOST);
    }
    return kept;
  }

  private void read(long nowNanos) {
    pauseUntil(nowNanos + intervalNanos);
    if (nowNanos - verifiedNanos >= SECOND && !keepsSettings(nowNanos)) {
      return;
    }
    byte[] burst = registers.readBlock(FIRST_VALUE, BURST_BYTES);
    if (!attempted(registers)) {
      return;
    }
    if (RegisterPort.isBlank(burst, BURST_BYTES)) {
      if (keepsSettings(nowNanos)) {
        miss(INVALID_SAMPLES, BLANK);
      }
    } else if (stuck.isStuck(burst, BURST_BYTES, nowNanos)) {
      miss(INVALID_SAMPLES, StuckDetector.PROBLEM);
    } else {
      publish(burst, nowNanos);
    }
  }

  private void publish(byte[] burst, long nowNanos) {
    report(TEMPERATURE, part.celsius(word(burst, TEMPERATURE)));
    for (int axis = 0; axis < AXES; axis++) {
      double acceleration = ranges.metresPerSecondSquared(word(burst, axis));
      report(axis, unlessSaturated(acceleration, burst, axis, nowNanos));
      double rate = ranges.degreesPerSecond(word(burst, RATE_X + axis));
      rates[axis] = unlessSaturated(rate, burst, RATE_X + axis, nowNanos);
    }
    boolean rateWanted =
        selection.wants(RATE_X) || selection.wants(RATE_X + 1) || selection.wants(RATE_X + 2);
    if (rateWanted && !bias.isKnown()) {
      bias.learn(rates, nowNanos);
      working(Health.STARTING, bias.obstacle());
      return;
    }
    for (int axis = 0; axis < AXES; axis++) {
      report(RATE_X + axis, rates[axis] - bias.of(axis));
    }
    working(Health.OK, nowNanos - saturatedUntilNanos < 0 ? SATURATED : part.warning);
  }

  private double unlessSaturated(double value, byte[] burst, int channel, long nowNanos) {
    short word = word(burst, channel);
    if (word != Short.MAX_VALUE && word != Short.MIN_VALUE) {
      return value;
    }
    if (selection.wants(channel)) {
      count(INVALID_SAMPLES, 1);
      saturatedUntilNanos = nowNanos + 10 * SECOND;
    }
    return Double.NaN;
  }

  private static short word(byte[] burst, int channel) {
    return (short) RegisterPort.word(burst, 2 * channel);
  }
}
