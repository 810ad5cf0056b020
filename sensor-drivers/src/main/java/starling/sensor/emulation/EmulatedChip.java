package starling.sensor.emulation;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A chip as the bus sees it. A subclass keeps the chip's registers and timing; this class adds
 * power, faults and noise. A chip does nothing between transfers: it catches up when addressed. The
 * public methods may be called from any thread.
 *
 * @since 0.1.0
 */
public abstract class EmulatedChip {
  private static final int FOR_GOOD = -1;

  private final EmulatedBoard board;
  private final int bus;
  private final SplittableRandom random;
  private final int[] faultsLeft = new int[Fault.values().length];
  private boolean plugged = true;

  /**
   * A chip for {@link EmulatedBoard#add}, which powers it.
   *
   * @param board the board that it will be added to
   * @param bus the N of /dev/i2c-N
   */
  protected EmulatedChip(EmulatedBoard board, int bus) {
    this.board = board;
    this.bus = bus;
    this.random = board.newRandom();
  }

  /** {@return the address that the chip answers now} */
  public abstract int address();

  /**
   * Returns to the power-on state.
   *
   * @param nowNanos the time on the board's clock
   */
  protected abstract void powerOn(long nowNanos);

  /**
   * Takes a write.
   *
   * @param data only read during the call
   * @param length how many of its bytes were sent
   * @param nowNanos the time on the board's clock
   * @return false for a NACK
   */
  protected abstract boolean write(byte[] data, int length, long nowNanos);

  /**
   * Answers a read.
   *
   * @param into receives the answer
   * @param length how many bytes the host asks for
   * @param nowNanos the time on the board's clock
   * @return false for a NACK
   */
  protected abstract boolean read(byte[] into, int length, long nowNanos);

  /**
   * Takes the reset that a general call sends to the whole bus. Most chips ignore it.
   *
   * @param nowNanos the time on the board's clock
   */
  protected void generalCallReset(long nowNanos) {}

  /**
   * Told of each change of any of the board's pins.
   *
   * @param gpio the pin's GPIO (BCM) number
   * @param high its new level
   * @param nowNanos the time on the board's clock
   */
  protected void pinChanged(int gpio, boolean high, long nowNanos) {}

  /** {@return whether its answers carry a checksum, so that {@link Fault#BAD_CRC} has an effect} */
  public boolean hasChecksum() {
    return false;
  }

  /** {@return the bus that the chip is wired to} */
  public final int bus() {
    return bus;
  }

  /**
   * Starts a fault that lasts until {@link #heal}.
   *
   * @param fault what goes wrong
   */
  public final void inject(Fault fault) {
    inject(fault, FOR_GOOD);
  }

  /**
   * Starts a fault that ends by itself.
   *
   * @param fault what goes wrong
   * @param times how many transfers or measurements it strikes
   */
  public final void inject(Fault fault, int times) {
    synchronized (board) {
      faultsLeft[fault.ordinal()] = times;
    }
  }

  /** Ends every injected fault. */
  public final void heal() {
    synchronized (board) {
      Arrays.fill(faultsLeft, 0);
    }
  }

  /** Takes the chip off the bus and off its supply. */
  public final void unplug() {
    synchronized (board) {
      plugged = false;
    }
  }

  /** Plugs an unplugged chip back in. It starts from its power-on state. */
  public final void replug() {
    synchronized (board) {
      if (!plugged) {
        plugged = true;
        powerOn(board.nowNanos());
      }
    }
  }

  /** A dip in the supply, too short for the host to see, after which the chip has reset. */
  public final void losePower() {
    synchronized (board) {
      unplug();
      replug();
    }
  }

  /**
   * {@return whether a fault strikes now} Each true answer uses up one of its times.
   *
   * @param fault what goes wrong
   */
  protected final boolean strikes(Fault fault) {
    int left = faultsLeft[fault.ordinal()];
    if (left > 0) {
      faultsLeft[fault.ordinal()]--;
    }
    return left != 0;
  }

  /**
   * {@return Gaussian noise; 0 on a board whose noise is off}
   *
   * @param sd its standard deviation
   */
  protected final double noise(double sd) {
    return board.noisy() ? sd * random.nextGaussian() : 0;
  }

  /**
   * Records that the host broke the chip's protocol.
   *
   * @param what the rule that it broke
   */
  protected final void violation(String what) {
    board.violation("0x%02X on bus %d: %s".formatted(address(), bus, what));
  }

  /** {@return the board that the chip is on} */
  protected final EmulatedBoard board() {
    return board;
  }

  /**
   * {@return the nearest whole number from {@code min} to {@code max}}
   *
   * @param value a reading, in counts
   * @param min the least that is allowed
   * @param max the most that is allowed
   */
  protected static int quantise(double value, int min, int max) {
    return (int) Math.max(min, Math.min(max, Math.round(value)));
  }

  final boolean isOn(int wantedBus) {
    return plugged && bus == wantedBus;
  }

  final boolean busWrite(byte[] data, int length, long nowNanos) {
    return !strikes(Fault.NACK) && write(data, length, nowNanos);
  }

  final boolean busRead(byte[] into, int length, long nowNanos) {
    if (strikes(Fault.NACK) || !read(into, length, nowNanos)) {
      return false;
    }
    if (strikes(Fault.ALL_FF)) {
      Arrays.fill(into, 0, length, (byte) 0xFF);
    } else if (strikes(Fault.ALL_ZERO)) {
      Arrays.fill(into, 0, length, (byte) 0);
    }
    return true;
  }
}
