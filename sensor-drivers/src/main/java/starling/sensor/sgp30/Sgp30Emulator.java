package starling.sensor.sgp30;

import static starling.sensor.chip.Nanos.MICROSECOND;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import starling.sensor.chip.Address;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.Fault;
import starling.sensor.emulation.World;
import starling.sensor.sensirion.CommandChip;

/**
 * An SGP30 that measures the world's "eco2" and "tvoc". The baseline and the humidity are kept and
 * checked, but do not change the readings. With none restored, the baseline is zero for the first
 * hour.
 *
 * @since 0.1.0
 */
public final class Sgp30Emulator extends CommandChip {
  private static final int LEARNED_ECO2 = 0x8973;
  private static final int LEARNED_TVOC = 0x8AAE;
  private static final long WARM_UP_NANOS = 15 * SECOND;
  private static final long FIRST_BASELINE_NANOS = 3600 * SECOND;
  private static final int UNEVEN_TICKS_ALLOWED = 3;

  private final World world;
  private long serial = 0x0000_0123_B7C5L;
  private int featureSet = 0x0022;
  private boolean initialised;
  private boolean restored;
  private long initNanos;
  private long measuredNanos;
  private int unevenTicks;
  private int humidityWord;
  private int eco2 = 400;
  private int tvoc;

  /**
   * A chip to add to the board.
   *
   * @param board the board that it will be added to
   * @param address where the chip is wired
   * @param world what it measures
   */
  public Sgp30Emulator(EmulatedBoard board, Address address, World world) {
    super(board, address, 2);
    this.world = world;
  }

  /**
   * Makes this another chip.
   *
   * @param serial its serial number, of 48 bits
   * @param featureSet the word that gives its product type and version
   */
  public void setIdentity(long serial, int featureSet) {
    this.serial = serial;
    this.featureSet = featureSet;
  }

  /** {@return whether a baseline has been set since the last init} */
  public boolean isBaselineRestored() {
    return restored;
  }

  /** {@return the absolute humidity last set, in 1/256 g/m3} */
  public int humidityWord() {
    return humidityWord;
  }

  @Override
  protected void powerOn(long nowNanos) {
    boot(nowNanos + 600 * MICROSECOND);
    initialised = false;
    restored = false;
    humidityWord = 0;
  }

  @Override
  protected void generalCallReset(long nowNanos) {
    powerOn(nowNanos);
  }

  @Override
  protected boolean execute(int command, long nowNanos) {
    if (argumentCount() != (command == 0x201E ? 2 : command == 0x2061 ? 1 : 0)) {
      return refuse("a command has the wrong number of arguments");
    }
    long durationNanos = 10 * MILLISECOND;
    switch (command) {
      case 0x3682 -> {
        answerNumber(serial, 3);
        durationNanos = 500 * MICROSECOND;
      }
      case 0x202F -> answer(featureSet);
      case 0x2003 -> init(nowNanos);
      case 0x2008 -> {
        measure(nowNanos);
        durationNanos = 12 * MILLISECOND;
      }
      case 0x2015 -> {
        boolean known = restored || (initialised && nowNanos - initNanos >= FIRST_BASELINE_NANOS);
        answer(known ? LEARNED_ECO2 : 0);
        answer(known ? LEARNED_TVOC : 0);
      }
      case 0x201E -> restore();
      case 0x2061 -> humidityWord = argument(0);
      case 0x2032 -> {
        if (initialised) {
          violation("a self-test after init");
        }
        answer(0xD400);
        durationNanos = 220 * MILLISECOND;
      }
      case 0x2050 -> {
        answer(13_600);
        answer(18_400);
        durationNanos = 25 * MILLISECOND;
      }
      default -> {
        return refuse("0x%04X is no SGP30 command".formatted(command));
      }
    }
    return busyUntil(nowNanos + durationNanos);
  }

  private void init(long nowNanos) {
    initialised = true;
    restored = false;
    initNanos = nowNanos;
    measuredNanos = nowNanos - SECOND;
    unevenTicks = 0;
  }

  private void restore() {
    if (!initialised) {
      violation("a baseline was set before init, which discards it");
    } else if (argument(0) != LEARNED_TVOC || argument(1) != LEARNED_ECO2) {
      violation("the baseline is not this chip's own, with TVOC first");
    }
    restored = initialised;
  }

  private boolean isWarm(long nowNanos) {
    return initialised && nowNanos - initNanos >= WARM_UP_NANOS;
  }

  private void measure(long nowNanos) {
    boolean even = Math.abs(nowNanos - measuredNanos - SECOND) <= SECOND / 10;
    measuredNanos = nowNanos;
    unevenTicks = even ? 0 : unevenTicks + 1;
    if (unevenTicks == UNEVEN_TICKS_ALLOWED + 1) {
      violation("not measured once a second");
    }
    boolean warm = isWarm(nowNanos);
    if (warm && !strikes(Fault.STUCK)) {
      eco2 = quantise(world.value("eco2", nowNanos) + noise(6), 400, 60_000);
      tvoc = quantise(world.value("tvoc", nowNanos) + noise(4), 0, 60_000);
    }
    if (!strikes(Fault.NEVER_READY)) {
      answer(warm ? eco2 : 400);
      answer(warm ? tvoc : 0);
    }
  }
}
