package starling.sensor.emulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.jetbrains.annotations.ApiStatus;
import starling.sensor.bus.Board;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.BusTraffic;
import starling.sensor.bus.SharedParts;

/**
 * The emulated chips of one node, with their wiring. They outlive the {@link Board}s opened on
 * them, as real chips outlive a restart of the host. Any thread may call any method.
 *
 * @since 0.1.0
 */
public final class EmulatedBoard {
  private static final int MAX_VIOLATIONS = 100;
  private static final int MAX_READ_BYTES = 256;
  private static final int GENERAL_CALL_RESET = 0x06;

  /** Chips are powered with the board, long before a Pi has booted. */
  private static final long POWERED_FOR_NANOS = 10_000_000_000L;

  /** What the kernel's I2C adapters wait before they give up on a transfer. */
  private static final long TIMEOUT_NANOS = 1_000_000_000L;

  private static final int BUSES = 256;
  private static final String PART = "emulated board";

  private final LongSupplier clock;
  private final SplittableRandom seeds;
  private final List<EmulatedChip> chips = new ArrayList<>();
  private final Set<String> violations = new LinkedHashSet<>();
  private final BitSet lowPins = new BitSet(64);
  private final byte[] answer = new byte[MAX_READ_BYTES];
  private SharedParts host = new SharedParts();
  private boolean noisy = true;
  private final BitSet hungBuses = new BitSet(BUSES);
  private final int[] hertz = new int[BUSES];
  private volatile LongConsumer waiter = nanos -> {};

  /**
   * An empty board.
   *
   * @param nowNanos the clock that its chips live by
   * @param seed decides their noise
   */
  public EmulatedBoard(LongSupplier nowNanos, long seed) {
    this.clock = nowNanos;
    this.seeds = new SplittableRandom(seed);
    Arrays.fill(hertz, BusTraffic.STANDARD_HERTZ);
  }

  /**
   * Wires a chip in and powers it.
   *
   * @param <T> the chip's type
   * @param chip one that was made for this board
   * @return the chip
   */
  public synchronized <T extends EmulatedChip> T add(T chip) {
    chips.add(chip);
    chip.powerOn(nowNanos() - POWERED_FOR_NANOS);
    return chip;
  }

  /** {@return the chips, in the order in which they were added} */
  public synchronized List<EmulatedChip> chips() {
    return List.copyOf(chips);
  }

  /**
   * {@return the first chip of a type}
   *
   * @param <T> the chip's type
   * @param type its class
   */
  public synchronized <T extends EmulatedChip> T chip(Class<T> type) {
    return chips.stream()
        .filter(type::isInstance)
        .map(type::cast)
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no " + type.getSimpleName() + " here"));
  }

  /**
   * Starts the host anew.
   *
   * @return these chips, with no Pi4J in between
   */
  public synchronized Board direct() {
    host = new SharedParts();
    host.get(PART, EmulatedBoard.class, () -> this);
    return new DirectBoard(this, host);
  }

  /** The chips that a board leads to, if they are emulated. */
  @ApiStatus.Internal
  public static Optional<EmulatedBoard> behind(Board board) {
    return board.shared().find(PART, EmulatedBoard.class);
  }

  /**
   * {@return the shared parts of the board opened last} They tell one run of the host from the
   * next.
   */
  public synchronized SharedParts host() {
    return host;
  }

  /** Unplugs every chip. */
  public synchronized void unplugAll() {
    for (int i = 0; i < chips.size(); i++) {
      chips.get(i).unplug();
    }
  }

  /** Plugs every unplugged chip back in. */
  public synchronized void replugAll() {
    for (int i = 0; i < chips.size(); i++) {
      chips.get(i).replug();
    }
  }

  /**
   * Makes transfers take time, which at first they do not.
   *
   * @param sleep is given each transfer's nanoseconds, on the thread that makes it; it sleeps for
   *     that long, or moves a simulated clock on
   */
  public void spendTransferTime(LongConsumer sleep) {
    waiter = sleep;
  }

  /**
   * Sets a bus's clock, which is 100 kHz at first.
   *
   * @param bus the N of /dev/i2c-N
   * @param clockHertz above 0
   */
  public synchronized void setBusHertz(int bus, int clockHertz) {
    if (clockHertz <= 0) {
      throw new IllegalArgumentException("a bus's clock must be above 0 Hz, not " + clockHertz);
    }
    hertz[bus] = clockHertz;
  }

  /**
   * Holds a bus low, or lets it go. While it is held, each transfer fails after a second.
   *
   * @param bus the N of /dev/i2c-N
   * @param hung whether it is held
   */
  public synchronized void setHung(int bus, boolean hung) {
    hungBuses.set(bus, hung);
  }

  /**
   * Turns the chips' noise and zero offsets off or on. They start on.
   *
   * @param noisy whether they are on
   */
  public synchronized void setNoisy(boolean noisy) {
    this.noisy = noisy;
  }

  /** {@return whether the chips add noise and zero offsets} */
  public synchronized boolean noisy() {
    return noisy;
  }

  /**
   * {@return the first hundred different breaches of a chip's protocol} A correct driver causes
   * none.
   */
  public synchronized List<String> violations() {
    return List.copyOf(violations);
  }

  /**
   * {@return the level of a pin} One that nothing has driven is pulled high.
   *
   * @param gpio the pin's GPIO (BCM) number
   */
  public synchronized boolean isHigh(int gpio) {
    return !lowPins.get(gpio);
  }

  /** {@return the time on the chips' clock} */
  public long nowNanos() {
    return clock.getAsLong();
  }

  synchronized SplittableRandom newRandom() {
    return seeds.split();
  }

  synchronized void violation(String what) {
    if (violations.size() < MAX_VIOLATIONS) {
      violations.add(what);
    }
  }

  synchronized void setPin(int gpio, boolean high) {
    if (high != isHigh(gpio)) {
      lowPins.set(gpio, !high);
      for (int i = 0; i < chips.size(); i++) {
        chips.get(i).pinChanged(gpio, high, nowNanos());
      }
    }
  }

  BusStatus write(int bus, int address, byte[] data, int length) {
    return spend(bus, length) ? deliver(bus, address, data, length) : BusStatus.HUNG;
  }

  BusStatus read(int bus, int address, byte[] into, int length) {
    return spend(bus, length) ? collect(bus, address, into, length) : BusStatus.HUNG;
  }

  /** Waits out a transfer with the board unlocked, as other buses go on. False if it is hung. */
  private boolean spend(int bus, int length) {
    boolean hung;
    long nanos;
    synchronized (this) {
      hung = hungBuses.get(bus);
      nanos = hung ? TIMEOUT_NANOS : BusTraffic.transfer(length) * 1_000_000_000L / hertz[bus];
    }
    waiter.accept(nanos);
    return !hung;
  }

  private synchronized BusStatus deliver(int bus, int address, byte[] data, int length) {
    long now = nowNanos();
    boolean reset = address == 0 && length == 1 && data[0] == GENERAL_CALL_RESET;
    if (reset) {
      violation("bus " + bus + ": a general call resets every chip that knows it");
    }
    int answering = 0;
    for (int i = 0; i < chips.size(); i++) {
      EmulatedChip chip = chips.get(i);
      if (chip.isOn(bus) && reset) {
        chip.generalCallReset(now);
        answering = 1;
      } else if (chip.isOn(bus) && chip.address() == address && chip.busWrite(data, length, now)) {
        answering++;
      }
    }
    if (answering > 1 && length > 1) {
      violation("0x%02X on bus %d: one write reached several chips".formatted(address, bus));
    }
    return answering > 0 ? BusStatus.OK : BusStatus.NACK;
  }

  /** The data line is pulled low by any chip that sends a zero, so answers are ANDed. */
  private synchronized BusStatus collect(int bus, int address, byte[] into, int length) {
    long now = nowNanos();
    BusStatus status = BusStatus.NACK;
    Arrays.fill(into, 0, length, (byte) 0xFF);
    for (int i = 0; i < chips.size(); i++) {
      EmulatedChip chip = chips.get(i);
      if (chip.isOn(bus) && chip.address() == address && chip.busRead(answer, length, now)) {
        status = BusStatus.OK;
        for (int b = 0; b < length; b++) {
          into[b] &= answer[b];
        }
      }
    }
    return status;
  }
}
