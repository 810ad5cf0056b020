package starling.sensor.vl53l1x;

import static starling.sensor.chip.Nanos.MILLISECOND;

import java.util.Arrays;
import java.util.OptionalInt;
import starling.sensor.chip.BootAddress;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.EmulatedChip;
import starling.sensor.emulation.Fault;
import starling.sensor.emulation.RangerResets;
import starling.sensor.emulation.World;

/**
 * A VL53L1X that measures the world's "range"; NaN is nothing in sight. It reaches 1.3 m in short
 * mode, and in long mode 3 m, or 4 m with a budget of 140 ms or more. Its noise is 1.5 mm plus 0.2
 * % at a budget of 100 ms. The first sample after a start wraps a far target round.
 *
 * @since 0.1.0
 */
public final class Vl53l1xEmulator extends EmulatedChip {

  /** Ticks of the chip's slow oscillator in a millisecond. */
  private static final int TICKS_PER_MILLI = 38;

  private static final double WRAP_METRES = 2.5;

  /** Pairs of range A's timeout and the budget in milliseconds that ST gives for it. */
  private static final int[] BUDGETS = {
    0x051, 20, 0x0D6, 33, 0x1AE, 50, 0x2E1, 100, 0x3E1, 200, 0x591, 500, 0x060, 33, 0x0AD, 50,
    0x1CC, 100, 0x2D9, 200, 0x48F, 500
  };

  private final RangerResets resets;
  private final World world;
  private final byte[] registers = new byte[0x200];
  private final int[] sample = new int[4];
  private int index;
  private int count;
  private boolean ranging;
  private boolean flagged;
  private long budgetNanos;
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
  public Vl53l1xEmulator(EmulatedBoard board, int bus, OptionalInt xshut, World world) {
    super(board, bus);
    resets = new RangerResets(board, BootAddress.DEVICE, xshut, this::powerOn);
    this.world = world;
  }

  /**
   * Chooses what a soft reset does to the address, which ST does not say.
   *
   * @param outlives whether the address stays
   */
  public void setAddressOutlivesSoftReset(boolean outlives) {
    resets.addressOutlivesSoftReset = outlives;
  }

  @Override
  public int address() {
    return resets.address;
  }

  @Override
  protected void powerOn(long nowNanos) {
    Arrays.fill(registers, (byte) 0);
    registers[0x30] = 0x11;
    registers[0xE5] = 0x03;
    putWord(0xDE, TICKS_PER_MILLI);
    putWord(0x10F, 0xEACC);
    registers[0x111] = 0x10;
    resets.boot(nowNanos);
    ranging = false;
    flagged = false;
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
    index = ((data[0] & 0xFF) << 8 | (length > 1 ? data[1] & 0xFF : 0)) % registers.length;
    for (int i = 2; i < length; i++) {
      store(index, data[i] & 0xFF, nowNanos);
      index = (index + 1) % registers.length;
    }
    return true;
  }

  @Override
  protected boolean read(byte[] into, int length, long nowNanos) {
    if (!wake(nowNanos)) {
      return false;
    }
    boolean activeLow = (registers[0x30] & 0x10) != 0;
    registers[0x31] = (byte) (flagged == activeLow ? 0x02 : 0x03);
    for (int i = 0; i < length; i++) {
      into[i] = resets.inReset() ? 0 : registers[index];
      index = (index + 1) % registers.length;
    }
    return true;
  }

  /** Whether the chip is listening. It first finishes whatever was due. */
  private boolean wake(long nowNanos) {
    if (!resets.listens(nowNanos)) {
      return false;
    }
    if (ranging && nowNanos - doneNanos >= 0 && !strikes(Fault.NEVER_READY)) {
      doneNanos = nowNanos - (nowNanos - doneNanos) % intervalNanos;
      measure(doneNanos - budgetNanos / 2);
      doneNanos += intervalNanos;
      flagged = true;
    }
    return true;
  }

  private void store(int register, int value, long nowNanos) {
    if (register == 0x00 && (value == 0 || resets.inReset())) {
      resets.softReset(value, nowNanos);
    } else if (resets.inReset()) {
      violation("a write while the chip is held in reset");
    } else if (register == 0x01) {
      resets.address = value & 0x7F;
    } else if (register == 0x86) {
      flagged &= (value & 1) == 0;
    } else if (register == 0x87) {
      ranging = value == 0x40;
      if (ranging) {
        start(nowNanos);
      }
    } else if (ranging) {
      violation("a setting was changed while ranging");
    } else {
      registers[register] = (byte) value;
    }
  }

  private void start(long nowNanos) {
    budgetNanos = 0;
    for (int i = 0; i < BUDGETS.length; i += 2) {
      budgetNanos = BUDGETS[i] == word(0x5E) ? BUDGETS[i + 1] * MILLISECOND : budgetNanos;
    }
    intervalNanos = ((long) word(0x6C) << 16 | word(0x6E)) * MILLISECOND / TICKS_PER_MILLI;
    if (budgetNanos == 0 || registers[0x46] != 0x20 || word(0x7F) != 0xC7FF) {
      violation("ranging without ST's configuration");
    } else if (intervalNanos < budgetNanos + 4 * MILLISECOND) {
      violation("the interval is not 4 ms longer than the timing budget");
    }
    intervalNanos = Math.max(intervalNanos, budgetNanos + MILLISECOND);
    doneNanos = nowNanos + budgetNanos;
    count = 0;
  }

  private void measure(long nanos) {
    if (!strikes(Fault.STUCK)) {
      double metres = world.value("range", nanos);
      double longReach = budgetNanos >= 140 * MILLISECOND ? 4 : 3;
      boolean seen = metres >= 0 && metres <= (registers[0x60] == 0x0F ? longReach : 1.3);
      double sd = (0.0015 + 0.002 * metres) * Math.sqrt(1e8 / (double) Math.max(1, budgetNanos));
      sample[0] = seen ? 9 : 4;
      sample[1] = quantise(32 + noise(2), 0, 0xFFFF);
      sample[2] =
          seen
              ? quantise(
                  1000 * ((count == 0 ? metres % WRAP_METRES : metres) + noise(sd)), 0, 0xFFFF)
              : 0;
      sample[3] =
          quantise(seen ? 128 * 20 / (metres * metres + 0.1) * (1 + noise(0.02)) : 8, 0, 0xFFFF);
    }
    registers[0x89] = (byte) sample[0];
    registers[0x8B] = (byte) count;
    putWord(0x90, sample[1]);
    putWord(0x96, sample[2]);
    putWord(0x98, sample[3]);
    count = count == 255 ? 128 : count + 1;
  }

  private int word(int register) {
    return (registers[register] & 0xFF) << 8 | (registers[register + 1] & 0xFF);
  }

  private void putWord(int register, int word) {
    registers[register] = (byte) (word >> 8);
    registers[register + 1] = (byte) word;
  }
}
