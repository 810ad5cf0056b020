package starling.sensor.vl53l0x;

import static starling.sensor.chip.Nanos.MILLISECOND;

import java.util.Arrays;
import java.util.OptionalInt;
import org.jetbrains.annotations.ApiStatus;
import starling.sensor.chip.BootAddress;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.EmulatedChip;
import starling.sensor.emulation.Fault;
import starling.sensor.emulation.RangerResets;
import starling.sensor.emulation.World;

/**
 * A VL53L0X that measures the world's "range"; NaN is nothing in sight. It reaches 1.2 m, or 2 m
 * with long pulses and a low signal limit. Its noise is 2 mm plus 2 % at a budget of 33 ms.
 *
 * @since 0.1.0
 */
public final class Vl53l0xEmulator extends EmulatedChip {
  private static final long CALIBRATION_NANOS = 5 * MILLISECOND;
  private static final int NO_STATUS = -1;

  private enum Activity {
    IDLE,
    CALIBRATING,
    LAST_SHOT,
    CONTINUOUS
  }

  private final RangerResets resets;
  private final World world;
  private final RegisterFile registers = new RegisterFile();
  private final byte[] result = new byte[12];
  private Activity activity = Activity.IDLE;
  private int index;
  private int forcedStatus = NO_STATUS;
  private long intervalNanos;
  private long doneNanos;

  /**
   * A chip to add to the board. It wakes at 0x29.
   *
   * @param board the board that it will be added to
   * @param bus the N of /dev/i2c-N
   * @param xshut the GPIO of its XSHUT pin; empty if that is pulled up
   * @param world what it measures
   */
  public Vl53l0xEmulator(EmulatedBoard board, int bus, OptionalInt xshut, World world) {
    super(board, bus);
    resets = new RangerResets(board, BootAddress.DEVICE, xshut, this::powerOn);
    this.world = world;
  }

  /**
   * Sets what the factory stored, and resets the chip.
   *
   * @param stopVariable the byte that a driver must read at start-up and write back before it
   *     measures
   * @param spadInfo the number of reference SPADs, plus 0x80 for the aperture type
   * @param usableSpads bit i is set if SPAD i is usable
   */
  public void setFactoryData(int stopVariable, int spadInfo, long usableSpads) {
    registers.setFactoryData(stopVariable, spadInfo, usableSpads);
  }

  /** Sets what one open reference SPAD sees of the laser, in Mcps; an aperture passes a tenth. */
  @ApiStatus.Internal
  public void setReferenceSignal(double megacounts) {
    registers.setReferenceSignal(megacounts);
  }

  /**
   * Chooses what a soft reset does to the address, which nobody has documented.
   *
   * @param outlives whether the address stays
   */
  public void setAddressOutlivesSoftReset(boolean outlives) {
    resets.addressOutlivesSoftReset = outlives;
  }

  /**
   * Gives every sample one device status code.
   *
   * @param status from 0 to 15; -1 ends that
   */
  public void forceStatus(int status) {
    forcedStatus = status;
  }

  /** Stops measuring until the next reset, as some chips do after days. */
  public void hang() {
    activity = Activity.IDLE;
  }

  @Override
  public int address() {
    return resets.address;
  }

  @Override
  protected void powerOn(long nowNanos) {
    registers.reset();
    resets.boot(nowNanos);
    activity = Activity.IDLE;
  }

  @Override
  protected void pinChanged(int gpio, boolean high, long nowNanos) {
    resets.pinChanged(gpio, nowNanos);
  }

  @Override
  protected boolean write(byte[] data, int length, long nowNanos) {
    if (!wake(nowNanos)) {
      return false;
    }
    index = data[0] & 0xFF;
    for (int i = 1; i < length; i++) {
      store(index, data[i] & 0xFF, nowNanos);
      index = (index + 1) & 0xFF;
    }
    return true;
  }

  @Override
  protected boolean read(byte[] into, int length, long nowNanos) {
    if (!wake(nowNanos)) {
      return false;
    }
    for (int i = 0; i < length; i++) {
      into[i] = (byte) (resets.inReset() ? 0 : registers.read(index, nowNanos));
      index = (index + 1) & 0xFF;
    }
    return true;
  }

  /** Whether the chip is listening. It first finishes whatever was due. */
  private boolean wake(long nowNanos) {
    if (!resets.listens(nowNanos)) {
      return false;
    }
    if (activity != Activity.IDLE && nowNanos - doneNanos >= 0 && !strikes(Fault.NEVER_READY)) {
      if (activity == Activity.CONTINUOUS) {
        doneNanos = nowNanos - (nowNanos - doneNanos) % intervalNanos;
      }
      if (activity != Activity.CALIBRATING) {
        measure(doneNanos - registers.measurementNanos() / 2);
      }
      registers.flagReady();
      doneNanos += intervalNanos;
      activity = activity == Activity.CONTINUOUS ? activity : Activity.IDLE;
    }
    return true;
  }

  private void store(int register, int value, long nowNanos) {
    boolean mainPage = registers.page() == 0;
    if (mainPage && register == 0xBF) {
      resets.softReset(value, nowNanos);
    } else if (mainPage && register == 0x00) {
      command(value, nowNanos);
    } else if (mainPage && register == 0x8A) {
      resets.address = value & 0x7F;
    } else if (!resets.inReset()) {
      registers.write(register, value, nowNanos);
    }
  }

  private void command(int mode, long nowNanos) {
    if (activity == Activity.CONTINUOUS && mode <= 1) {
      activity = Activity.LAST_SHOT;
    } else if (mode != 0 && activity != Activity.IDLE) {
      violation("started while a measurement is under way");
    } else if (mode != 0 && registers.isCalibrationSelected()) {
      activity = Activity.CALIBRATING;
      doneNanos = nowNanos + CALIBRATION_NANOS;
    } else if (mode != 0) {
      String mistake = registers.mistakeBeforeRanging();
      if (!mistake.isEmpty()) {
        violation(mistake);
      }
      activity = mode == 1 ? Activity.LAST_SHOT : Activity.CONTINUOUS;
      intervalNanos =
          Math.max(registers.measurementNanos(), mode == 4 ? registers.timedNanos() : 0);
      doneNanos = nowNanos + registers.measurementNanos();
    }
  }

  private void measure(long nanos) {
    if (!strikes(Fault.STUCK)) {
      double metres = world.value("range", nanos);
      boolean seen = metres >= 0 && metres <= Vl53l0xDriver.reach(registers.isLongRange());
      double sd = (0.002 + 0.02 * metres) * Math.sqrt(33e6 / registers.measurementNanos());
      double megacounts = seen ? 2.6 / (metres * metres + 0.01) * (1 + noise(0.02)) : 0.06;
      Arrays.fill(result, (byte) 0);
      result[0] = (byte) ((forcedStatus != NO_STATUS ? forcedStatus : seen ? 11 : 4) << 3 | 1);
      putWord(2, seen ? 10 * 256 : 180 * 256);
      putWord(6, megacounts * 128);
      putWord(8, 32 + noise(2));
      putWord(10, seen ? 1000 * (metres + noise(sd)) : 8190);
    }
    registers.setResult(result);
  }

  private void putWord(int offset, double value) {
    int word = quantise(value, 0, 0xFFFF);
    result[offset] = (byte) (word >> 8);
    result[offset + 1] = (byte) word;
  }
}
