package starling.sensor.bmx280;

import static starling.sensor.chip.Nanos.MICROSECOND;
import static starling.sensor.chip.Nanos.MILLISECOND;

import java.util.Arrays;
import starling.sensor.chip.Address;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.EmulatedChip;
import starling.sensor.emulation.Fault;
import starling.sensor.emulation.World;

/**
 * A BME280 or BMP280 that measures the world's "temperature", "pressure" and "humidity". It finds
 * each raw value by bisection of the datasheet's integer formulas, while the driver uses the
 * floating-point ones, so that one mistake cannot hide in both. Normal mode and the filter are left
 * out.
 *
 * @since 0.1.0
 */
public final class Bmx280Emulator extends EmulatedChip {
  /** T1 to T3 and P1 to P9 of the datasheet's worked example, and typical H1 to H6. */
  private static final int[] T = {27_504, 26_435, -1000};

  private static final int[] P = {36_477, -10_685, 3024, 2855, 140, -7, 15_500, -14_600, 6000};
  private static final int[] H = {75, 362, 0, 313, 50, 30};

  private static final int TEMPERATURE = 0;
  private static final int PRESSURE = 1;
  private static final int HUMIDITY = 2;
  private static final int SKIPPED = 0x80000;
  private static final long START_NANOS = 2 * MILLISECOND;

  private final int address;
  private final World world;
  private final boolean humid;
  private final byte[] registers = new byte[256];
  private final int[] raw = {SKIPPED, SKIPPED, SKIPPED >> 4};
  private int index;
  private int humidityCode;
  private long startedNanos;
  private long measureNanos;
  private long readyNanos;
  private long fine;

  /**
   * A chip to add to the board.
   *
   * @param board the board that it will be added to
   * @param address where the chip is wired
   * @param world what it measures
   * @param humid true for a BME280, and false for a BMP280
   */
  public Bmx280Emulator(EmulatedBoard board, Address address, World world, boolean humid) {
    super(board, address.bus());
    this.address = address.device();
    this.world = world;
    this.humid = humid;
  }

  @Override
  public int address() {
    return address;
  }

  @Override
  protected void powerOn(long nowNanos) {
    Arrays.fill(registers, (byte) 0);
    readyNanos = nowNanos + START_NANOS;
    humidityCode = 0;
    registers[0xD0] = (byte) (humid ? 0x60 : 0x58);
    for (int i = 0; i < T.length + P.length; i++) {
      int word = i < T.length ? T[i] : P[i - T.length];
      registers[0x88 + 2 * i] = (byte) word;
      registers[0x89 + 2 * i] = (byte) (word >> 8);
    }
    registers[0xF7] = (byte) 0x80;
    registers[0xFA] = (byte) 0x80;
    if (humid) {
      registers[0xA1] = (byte) H[0];
      registers[0xE1] = (byte) H[1];
      registers[0xE2] = (byte) (H[1] >> 8);
      registers[0xE3] = (byte) H[2];
      registers[0xE4] = (byte) (H[3] >> 4);
      registers[0xE5] = (byte) ((H[3] & 0x0F) | H[4] << 4);
      registers[0xE6] = (byte) (H[4] >> 4);
      registers[0xE7] = (byte) H[5];
      registers[0xFD] = (byte) 0x80;
    }
  }

  /** A write is pairs of index and value: the index does not advance by itself. */
  @Override
  protected boolean write(byte[] data, int length, long nowNanos) {
    catchUp(nowNanos);
    index = data[0] & 0xFF;
    for (int i = 0; i + 1 < length; i += 2) {
      store(data[i] & 0xFF, data[i + 1] & 0xFF, nowNanos);
    }
    return true;
  }

  @Override
  protected boolean read(byte[] into, int length, long nowNanos) {
    catchUp(nowNanos);
    boolean copying = nowNanos - readyNanos < 0;
    registers[0xF3] = (byte) ((isMeasuring() ? 0x08 : 0) | (copying ? 0x01 : 0));
    if (copying && index == 0x88) {
      violation("the trimming was read while the chip was still copying it");
    }
    for (int i = 0; i < length; i++) {
      into[i] = registers[index];
      index = (index + 1) & 0xFF;
    }
    return true;
  }

  private void store(int register, int value, long nowNanos) {
    if (register == 0xE0 && value == 0xB6) {
      powerOn(nowNanos);
    } else if (register == 0xF4) {
      registers[register] = (byte) value;
      humidityCode = registers[0xF2] & 7;
      startedNanos = nowNanos;
      int samples = samples(value >> 5) + samples(value >> 2 & 7) + samples(humidityCode);
      measureNanos = (2400 + 2300L * samples) * MICROSECOND;
    } else if (register == 0xF5 || (register == 0xF2 && humid)) {
      registers[register] = (byte) value;
    } else {
      violation("a write to a register that is read-only or reserved");
    }
  }

  private static int samples(int code) {
    return (1 << Math.min(code, 5)) / 2;
  }

  private boolean isMeasuring() {
    return (registers[0xF4] & 3) != 0;
  }

  private void catchUp(long nowNanos) {
    if (!isMeasuring() || nowNanos - startedNanos < measureNanos || strikes(Fault.NEVER_READY)) {
      return;
    }
    registers[0xF4] &= ~3;
    if (!strikes(Fault.STUCK)) {
      long nanos = startedNanos + measureNanos / 2;
      raw[TEMPERATURE] =
          search(TEMPERATURE, (world.value("temperature", nanos) + noise(0.004)) * 5120, 20);
      fine = compensate(TEMPERATURE, raw[TEMPERATURE]);
      raw[PRESSURE] =
          search(PRESSURE, -(world.value("pressure", nanos) + noise(0.021)) * 25_600, 20);
      raw[HUMIDITY] = search(HUMIDITY, (world.value("humidity", nanos) + noise(0.02)) * 1024, 16);
    }
    put(0xFA, (registers[0xF4] & 0xE0) == 0 ? SKIPPED : raw[TEMPERATURE], 3);
    put(0xF7, (registers[0xF4] & 0x1C) == 0 ? SKIPPED : raw[PRESSURE], 3);
    if (humid) {
      put(0xFD, humidityCode == 0 ? SKIPPED : raw[HUMIDITY] << 4, 2);
    }
  }

  private void put(int register, int twentyBits, int bytes) {
    for (int i = 0; i < bytes; i++) {
      registers[register + i] = (byte) (twentyBits << 4 >> (16 - 8 * i));
    }
  }

  /** The largest raw value that does not give more than the target. */
  private int search(int quantity, double target, int bits) {
    int found = 0;
    for (int bit = 1 << (bits - 1); bit > 0; bit >>= 1) {
      found |= compensate(quantity, found | bit) <= target ? bit : 0;
    }
    return found;
  }

  /** Each rises with its raw value: the fine temperature, minus 1/256 Pa, and 1/1024 %. */
  private long compensate(int quantity, long value) {
    if (quantity == TEMPERATURE) {
      long above = (value >> 4) - T[0];
      return ((((value >> 3) - 2L * T[0]) * T[1]) >> 11) + ((((above * above) >> 12) * T[2]) >> 14);
    }
    if (quantity == PRESSURE) {
      long t = fine - 128_000;
      long offset = t * t * P[5] + ((t * P[4]) << 17) + ((long) P[3] << 35);
      long sensitivity = (((1L << 47) + ((t * t * P[2]) >> 8) + ((t * P[1]) << 12)) * P[0]) >> 33;
      long p = (((1_048_576 - value) << 31) - offset) * 3125 / sensitivity;
      long curve = ((P[8] * (p >> 13) * (p >> 13)) >> 25) + ((P[7] * p) >> 19);
      return -(((p + curve) >> 8) + ((long) P[6] << 4));
    }
    long t = fine - 76_800;
    long above = ((value << 14) - ((long) H[3] << 20) - H[4] * t + 16_384) >> 15;
    long warmth = (((t * H[5]) >> 10) * (((t * H[2]) >> 11) + 32_768)) >> 10;
    long linear = above * (((warmth + 2_097_152) * H[1] + 8192) >> 14);
    long square = ((linear >> 15) * (linear >> 15)) >> 7;
    return (linear - ((square * H[0]) >> 4)) >> 12;
  }
}
