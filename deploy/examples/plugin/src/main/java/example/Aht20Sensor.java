package example;

import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import starling.sensor.SensorCounter;
import starling.sensor.bus.Board;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.I2cDevice;
import starling.sensor.chip.Address;
import starling.sensor.chip.Cadence;
import starling.sensor.chip.ChipSensor;
import starling.sensor.chip.Selection;
import starling.sensor.chip.Sleeper;
import starling.sensor.chip.StuckDetector;

/** Starts a measurement, waits, and reads a status byte, two 20-bit values and a CRC. */
final class Aht20Sensor extends ChipSensor {
  private static final byte[] MEASURE = {(byte) 0xAC, 0x33, 0x00};
  private static final byte[] CALIBRATE = {(byte) 0xBE, 0x08, 0x00};
  private static final int BUSY = 0x80;
  private static final int CALIBRATED = 0x08;
  private static final int ANSWER_BYTES = 7;
  private static final long MEASURE_NANOS = 85 * MILLISECOND;

  private final I2cDevice chip;
  private final Cadence cadence;
  private final StuckDetector stuck = new StuckDetector(4);
  private final byte[] answer = new byte[ANSWER_BYTES];
  private boolean measuring;
  private long startedNanos;

  Aht20Sensor(Board board, Address address, Selection selection, long periodNanos) {
    super(board, address, selection);
    chip = address.on(board);
    cadence = cadence(periodNanos);
  }

  /** A chip that measures more often than every two seconds warms itself. */
  static Cadence cadence(long periodNanos) {
    return new Cadence(periodNanos, 2 * SECOND, MEASURE_NANOS);
  }

  static boolean answers(I2cDevice device, Sleeper sleeper) {
    if (device.write(MEASURE, MEASURE.length) != BusStatus.OK) {
      return false;
    }
    sleeper.sleep(MEASURE_NANOS);
    byte[] answer = new byte[ANSWER_BYTES];
    return device.read(answer, ANSWER_BYTES) == BusStatus.OK && isIntact(answer);
  }

  @Override
  protected void reset() {
    measuring = false;
  }

  @Override
  protected void stepped(long nowNanos) {
    cadence.stepped(nowNanos);
  }

  @Override
  protected void advance(long nowNanos) {
    BusStatus status =
        measuring ? chip.read(answer, ANSWER_BYTES) : chip.write(MEASURE, MEASURE.length);
    measuring = !measuring && status == BusStatus.OK;
    if (status != BusStatus.OK) {
      miss(status);
    } else if (measuring) {
      startedNanos = nowNanos;
      pause(MEASURE_NANOS);
    } else {
      judge(nowNanos);
    }
  }

  private void judge(long nowNanos) {
    if (!isIntact(answer)) {
      miss(SensorCounter.CRC_ERRORS, "the chip's answers fail their CRC: shorten the wires");
    } else if ((answer[0] & BUSY) != 0) {
      miss(SensorCounter.TIMEOUTS, "the chip never finishes a measurement: replace it");
    } else if ((answer[0] & CALIBRATED) == 0) {
      chip.write(CALIBRATE, CALIBRATE.length);
      fail(SensorCounter.INVALID_SAMPLES, "the chip has not loaded its calibration");
    } else if (bits(8) == 0 && bits(28) == 0) {
      miss(SensorCounter.INVALID_SAMPLES, "the chip has been reset: check its supply");
    } else if (stuck.isStuck(answer, ANSWER_BYTES, nowNanos)) {
      miss(SensorCounter.INVALID_SAMPLES, StuckDetector.PROBLEM);
    } else {
      report(0, bits(28) * 200 / 0x1p20 - 50);
      report(1, bits(8) * 100 / 0x1p20);
      working();
      pauseForCadence(cadence, startedNanos);
    }
  }

  /** The twenty bits of the answer from this one on. */
  private int bits(int first) {
    int value = 0;
    for (int bit = first; bit < first + 20; bit++) {
      value = value << 1 | (answer[bit / 8] >> (7 - bit % 8) & 1);
    }
    return value;
  }

  private static boolean isIntact(byte[] answer) {
    return crc(answer) == answer[ANSWER_BYTES - 1];
  }

  /** CRC-8 of the first six bytes, with the polynomial 0x31, from 0xFF. */
  static byte crc(byte[] bytes) {
    int crc = 0xFF;
    for (int i = 0; i < ANSWER_BYTES - 1; i++) {
      crc ^= bytes[i] & 0xFF;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc & 0x80) == 0 ? crc << 1 : crc << 1 ^ 0x131;
      }
    }
    return (byte) crc;
  }
}
