package starling.sensor.mpu6050;

import static starling.sensor.chip.Nanos.MICROSECOND;
import static starling.sensor.chip.Nanos.MILLISECOND;

import java.util.Arrays;
import starling.sensor.chip.Address;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.EmulatedChip;
import starling.sensor.emulation.Fault;
import starling.sensor.emulation.World;

/**
 * An MPU-6050 that feels the world's "rate_x", "accel_x" and so on, and its "temperature". Each
 * gyro axis has a fixed offset of a few deg/s. The low-pass filter shows as delay and as less
 * noise. Errors of scale, and the offset's drift with temperature, are left out.
 *
 * @since 0.1.0
 */
public final class Mpu6050Emulator extends EmulatedChip {
  private static final String[] RATES = {"rate_x", "rate_y", "rate_z"};
  private static final String[] ACCELERATIONS = {"accel_x", "accel_y", "accel_z"};
  private static final double[] COUNTS_PER_DEGREE = {131, 65.5, 32.8, 16.4};
  private static final int[] BANDWIDTHS_HERTZ = {256, 188, 98, 42, 20, 10, 5, 256};
  private static final int[] LATER_ACCEL_BANDWIDTHS_HERTZ = {460, 184, 92, 41, 20, 10, 5, 460};
  private static final int[] DELAYS_MICROS = {980, 1900, 2800, 4800, 8300, 13_400, 18_600, 980};
  private static final int DIVIDER = 0x19;
  private static final int FILTER = 0x1A;
  private static final int GYRO_RANGE = 0x1B;
  private static final int ACCEL_RANGE = 0x1C;
  private static final int LATER_ACCEL_FILTER = 0x1D;
  private static final int INTERRUPT_ENABLE = 0x38;
  private static final int INTERRUPT_STATUS = 0x3A;
  private static final int VALUES = 0x3B;
  private static final int LAST_VALUE = 0x48;
  private static final int POWER = 0x6B;
  private static final int STANDBY = 0x6C;
  private static final int WHO_AM_I = 0x75;
  private static final int SLEEP = 0x40;
  private static final long RESET_NANOS = 100 * MILLISECOND;
  private static final long GYRO_START_NANOS = 30 * MILLISECOND;

  private final int address;
  private final World world;
  private final byte[] registers = new byte[256];
  private final double[] offsets = new double[3];
  private int id = 0x68;
  private int index;
  private long resetNanos;
  private boolean resetByHost;
  private long sampledNanos;

  /**
   * A chip to add to the board.
   *
   * @param board the board that it will be added to
   * @param address where the chip is wired
   * @param world what it measures
   */
  public Mpu6050Emulator(EmulatedBoard board, Address address, World world) {
    super(board, address.bus());
    this.address = address.device();
    this.world = world;
    Arrays.setAll(offsets, axis -> noise(4));
  }

  /**
   * Makes the chip give another WHO_AM_I, as many sold under this name do.
   *
   * @param id the value of that register
   */
  public void setId(int id) {
    this.id = id;
  }

  @Override
  public int address() {
    return address;
  }

  @Override
  protected void powerOn(long nowNanos) {
    Arrays.fill(registers, (byte) 0);
    registers[POWER] = SLEEP;
    resetNanos = nowNanos;
    resetByHost = false;
  }

  @Override
  protected boolean write(byte[] data, int length, long nowNanos) {
    catchUp(nowNanos);
    index = data[0] & 0xFF;
    for (int i = 1; i < length; i++) {
      store(index, data[i], nowNanos);
      index = (index + 1) & 0xFF;
    }
    return true;
  }

  @Override
  protected boolean read(byte[] into, int length, long nowNanos) {
    catchUp(nowNanos);
    registers[WHO_AM_I] = (byte) id;
    if (index >= VALUES && index <= LAST_VALUE && ((index - VALUES) % 2 != 0 || length % 2 != 0)) {
      violation("half of a value was read, so its bytes may come from two samples");
    }
    for (int i = 0; i < length; i++) {
      into[i] = registers[index];
      if (index == INTERRUPT_STATUS) {
        registers[index] = 0;
      }
      index = (index + 1) & 0xFF;
    }
    return true;
  }

  private void store(int register, byte value, long nowNanos) {
    boolean reset = register == POWER && value < 0;
    if (reset) {
      powerOn(nowNanos);
      resetByHost = true;
    } else if (nowNanos - resetNanos < RESET_NANOS) {
      if (resetByHost) {
        violation("a write within 100 ms of a reset is lost");
      }
    } else if (register == WHO_AM_I || (register >= INTERRUPT_STATUS && register <= LAST_VALUE)) {
      violation("a write to a read-only register");
    } else if (register == LATER_ACCEL_FILTER && id == 0x68) {
      violation("a write to 0x1D, which is a filter only on later parts");
    } else {
      if (isAsleep() && register == POWER) {
        sampledNanos = nowNanos + GYRO_START_NANOS;
      } else if (isAsleep()) {
        violation("configured while asleep");
      }
      registers[register] = value;
    }
  }

  private boolean isAsleep() {
    return (registers[POWER] & SLEEP) != 0;
  }

  private void catchUp(long nowNanos) {
    int filter = registers[FILTER] & 7;
    long baseNanos = filter == 0 || filter == 7 ? 125 * MICROSECOND : MILLISECOND;
    long intervalNanos = baseNanos * (1 + (registers[DIVIDER] & 0xFF));
    if (isAsleep() || nowNanos - sampledNanos < intervalNanos) {
      return;
    }
    sampledNanos = nowNanos - (nowNanos - sampledNanos) % intervalNanos;
    if (!strikes(Fault.STUCK) && !strikes(Fault.NEVER_READY)) {
      takeSample(sampledNanos - DELAYS_MICROS[filter] * MICROSECOND, BANDWIDTHS_HERTZ[filter]);
      registers[INTERRUPT_STATUS] = (byte) (registers[INTERRUPT_ENABLE] & 1);
    }
  }

  /** The datasheet's noise densities are 0.005 deg/s and 400 micro-g per root hertz. */
  private void takeSample(long nanos, int bandwidthHertz) {
    double rootHertz = Math.sqrt(bandwidthHertz);
    int accelHertz =
        id == 0x68
            ? bandwidthHertz
            : LATER_ACCEL_BANDWIDTHS_HERTZ[registers[LATER_ACCEL_FILTER] & 7];
    double countsPerG = 16_384 >> (registers[ACCEL_RANGE] >> 3 & 3);
    double countsPerDegree = COUNTS_PER_DEGREE[registers[GYRO_RANGE] >> 3 & 3];
    for (int axis = 0; axis < 3; axis++) {
      if ((registers[STANDBY] & 0x20 >> axis) == 0) {
        double g =
            world.value(ACCELERATIONS[axis], nanos) / 9.80665
                + noise(400e-6 * Math.sqrt(accelHertz));
        put(axis, g * countsPerG);
      }
      if ((registers[STANDBY] & 0x04 >> axis) == 0) {
        double error = (board().noisy() ? offsets[axis] : 0) + noise(0.005 * rootHertz);
        put(4 + axis, (world.value(RATES[axis], nanos) + error) * countsPerDegree);
      }
    }
    double celsius = world.value("temperature", nanos) + noise(0.05);
    put(3, id == 0x68 ? (celsius - 36.53) * 340 : (celsius - 21) * 333.87);
  }

  private void put(int value, double counts) {
    int word = quantise(counts, Short.MIN_VALUE, Short.MAX_VALUE);
    registers[VALUES + 2 * value] = (byte) (word >> 8);
    registers[VALUES + 2 * value + 1] = (byte) word;
  }
}
