package starling.sensor.bmx280;

import static starling.sensor.SensorCounter.INVALID_SAMPLES;
import static starling.sensor.SensorCounter.TIMEOUTS;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.Arrays;
import starling.sensor.bus.Board;
import starling.sensor.bus.BusTraffic;
import starling.sensor.chip.Address;
import starling.sensor.chip.AmbientAir;
import starling.sensor.chip.ByteMessage;
import starling.sensor.chip.Cadence;
import starling.sensor.chip.ChipSensor;
import starling.sensor.chip.RegisterPort;
import starling.sensor.chip.Selection;
import starling.sensor.chip.StuckDetector;

/**
 * Single measurements in forced mode, with the chip's own filter off. The chip has no checksum, so
 * its trimming is read twice, and its settings are read back before and after each measurement.
 */
final class Bmx280Sensor extends ChipSensor {
  static final int ID = 0xD0;
  static final int BME280_ID = 0x60;

  private static final int TEMPERATURE = 0;
  private static final int PRESSURE = 1;
  private static final int HUMIDITY = 2;
  private static final int FIRST_TRIMMING = 0x88;
  private static final int SECOND_TRIMMING = 0xE1;
  private static final int RESET = 0xE0;
  private static final int RESET_WORD = 0xB6;
  private static final int HUMIDITY_CONTROL = 0xF2;
  private static final int STATUS = 0xF3;
  private static final int CONTROL = 0xF4;
  private static final int RESULT = 0xF7;
  private static final int RESULT_BYTES = 8;
  private static final int COPYING_TRIMMING = 0x01;
  private static final int MEASURING = 0x08;
  private static final int MODE = 0x03;
  private static final int FORCED = 0x01;

  /** Two samples of temperature and four of pressure. */
  private static final int OVERSAMPLING = 2 << 5 | 3 << 2;

  private static final int ONE_SAMPLE_OF_HUMIDITY = 1;

  /** The bus's cycles for one measurement. */
  static final int CYCLES =
      BusTraffic.exchange(1, 1)
          + BusTraffic.transfer(2)
          + BusTraffic.exchange(1, 2)
          + BusTraffic.exchange(1, RESULT_BYTES);

  /** The datasheet's most for that oversampling is 18.5 ms. */
  private static final long MEASURE_NANOS = 19 * MILLISECOND;

  /** A chip that measures more often warms itself. */
  private static final long SPACING_NANOS = SECOND;

  private static final long START_NANOS = 5 * MILLISECOND;
  private static final String NO_HUMIDITY =
      "the chip is a BMP280, which is often sold as a BME280 but has no humidity: write driver = \"bmp280\"";
  private static final String BAD_TRIMMING =
      "the chip's trimming is impossible, or differs between two readings: check the wiring";
  private static final String SETTINGS_LOST =
      "the chip does not keep its settings, as when its supply dips: check the supply and wiring";
  private static final String NEVER_DONE = "the chip never finishes a measurement: replace it";
  private static final String IMPOSSIBLE =
      "the chip's answer is blank, or far outside its range: check the wiring";

  private enum State {
    RESET,
    READ_TRIMMING,
    MEASURE,
    COLLECT
  }

  private final RegisterPort registers;
  private final boolean wantsHumidity;
  private final Cadence cadence;
  private final AmbientAir air;
  private final Compensation compensation = new Compensation();
  private final StuckDetector stuck = new StuckDetector(8);
  private final ByteMessage wrongId =
      new ByteMessage("unexpected ID ", ": the chip at this address is not a BME280 or BMP280");
  private State state = State.RESET;
  private boolean humid;
  private long startedNanos;

  Bmx280Sensor(Board board, Address address, Selection selection, long periodNanos) {
    super(board, address, selection);
    registers = new RegisterPort(address.on(board));
    wantsHumidity = selection.wants(HUMIDITY);
    cadence = cadence(periodNanos);
    air = AmbientAir.of(board);
  }

  static Cadence cadence(long periodNanos) {
    return new Cadence(periodNanos, SPACING_NANOS, MEASURE_NANOS);
  }

  /** Early samples have the first two. */
  static boolean isBmp280(int id) {
    return id >= 0x56 && id <= 0x58;
  }

  @Override
  protected void reset() {
    state = State.RESET;
  }

  @Override
  protected void stepped(long nowNanos) {
    cadence.stepped(nowNanos);
  }

  @Override
  protected void advance(long nowNanos) {
    switch (state) {
      case RESET -> identifyAndReset();
      case READ_TRIMMING -> configure();
      case MEASURE -> measure(nowNanos);
      case COLLECT -> collect(nowNanos);
    }
  }

  private void identifyAndReset() {
    int id = registers.read(ID);
    if (!required(registers)) {
      return;
    }
    humid = id == BME280_ID;
    if (!humid && !isBmp280(id)) {
      fail(INVALID_SAMPLES, wrongId.about(id));
    } else if (wantsHumidity && !humid) {
      fail(INVALID_SAMPLES, NO_HUMIDITY);
    } else {
      registers.write(RESET, RESET_WORD);
      state = State.READ_TRIMMING;
      pause(START_NANOS);
      required(registers);
    }
  }

  private void configure() {
    boolean sound =
        (registers.read(STATUS) & COPYING_TRIMMING) == 0
            && readTwice(FIRST_TRIMMING, 0, Compensation.FIRST_BYTES);
    if (humid) {
      sound &= readTwice(SECOND_TRIMMING, Compensation.FIRST_BYTES, Compensation.SECOND_BYTES);
      // It takes effect at the next write of CONTROL.
      registers.write(HUMIDITY_CONTROL, ONE_SAMPLE_OF_HUMIDITY);
    }
    registers.write(CONTROL, OVERSAMPLING);
    state = State.MEASURE;
    if (required(registers) && !(sound && compensation.isPossible())) {
      fail(INVALID_SAMPLES, BAD_TRIMMING);
    }
  }

  private boolean readTwice(int index, int offset, int bytes) {
    System.arraycopy(registers.readBlock(index, bytes), 0, compensation.trimming, offset, bytes);
    byte[] again = registers.readBlock(index, bytes);
    return !RegisterPort.isBlank(again, bytes)
        && Arrays.equals(again, 0, bytes, compensation.trimming, offset, offset + bytes);
  }

  /** A chip without the settings has been reset, or is another, with other trimming. */
  private void measure(long nowNanos) {
    startedNanos = nowNanos;
    boolean kept = (registers.read(CONTROL) & ~MODE) == OVERSAMPLING;
    if (kept) {
      registers.write(CONTROL, OVERSAMPLING | FORCED);
    }
    pause(MEASURE_NANOS);
    if (attempted(registers)) {
      state = State.COLLECT;
      if (!kept) {
        fail(INVALID_SAMPLES, SETTINGS_LOST);
      }
    }
  }

  private void collect(long nowNanos) {
    state = State.MEASURE;
    int statusAndControl = registers.readWord(STATUS);
    int bytes = humid ? RESULT_BYTES : RESULT_BYTES - 2;
    byte[] result = registers.readBlock(RESULT, bytes);
    if (!attempted(registers)) {
      return;
    }
    if ((statusAndControl & 0xFF & ~MODE) != OVERSAMPLING) {
      fail(INVALID_SAMPLES, SETTINGS_LOST);
    } else if ((statusAndControl & (MEASURING << 8 | MODE)) != 0) {
      pause(MEASURE_NANOS);
      miss(TIMEOUTS, NEVER_DONE);
    } else if (RegisterPort.isBlank(result, bytes)) {
      miss(INVALID_SAMPLES, IMPOSSIBLE);
    } else if (stuck.isStuck(result, bytes, nowNanos)) {
      miss(INVALID_SAMPLES, StuckDetector.PROBLEM);
    } else {
      publish(result, nowNanos);
    }
  }

  private void publish(byte[] result, long nowNanos) {
    double fine = compensation.fineTemperature(twentyBits(result, 3));
    double celsius = Compensation.celsius(fine);
    double hectopascals = compensation.pascals(twentyBits(result, 0), fine) / 100;
    // The chip is rated for -40 to 85 C and 300 to 1100 hPa.
    if (!(celsius > -50 && celsius < 95 && hectopascals > 250 && hectopascals < 1200)) {
      miss(INVALID_SAMPLES, IMPOSSIBLE);
      return;
    }
    report(TEMPERATURE, celsius);
    report(PRESSURE, hectopascals);
    if (humid) {
      double percent = compensation.humidityPercent(RegisterPort.word(result, 6), fine);
      air.set(celsius, percent, nowNanos);
      if (wantsHumidity) {
        report(HUMIDITY, percent);
      }
    }
    working();
    pauseForCadence(cadence, startedNanos);
  }

  private static int twentyBits(byte[] result, int offset) {
    return RegisterPort.word(result, offset) << 4 | (result[offset + 2] >> 4 & 0x0F);
  }
}
