package starling.sensor.emulation;

import java.util.OptionalInt;
import java.util.function.LongConsumer;
import org.jetbrains.annotations.ApiStatus;

/** The address and the resets of an emulated ranger, which ST's chips have in common. */
@ApiStatus.Internal
public final class RangerResets {
  private static final long BOOT_NANOS = 1_200_000;

  /** The address that the chip answers now. */
  public int address;

  /** Whether a soft reset leaves the address as it is. */
  public boolean addressOutlivesSoftReset;

  private final EmulatedBoard board;
  private final int bootAddress;
  private final OptionalInt xshut;
  private final LongConsumer powerOn;
  private boolean inReset;
  private long bootedNanos;

  /**
   * The state of one chip.
   *
   * @param xshut the GPIO of its XSHUT pin; empty if that is pulled up
   * @param powerOn returns the whole chip to its power-on state, and so calls {@link #boot}
   */
  public RangerResets(
      EmulatedBoard board, int bootAddress, OptionalInt xshut, LongConsumer powerOn) {
    this.board = board;
    this.bootAddress = bootAddress;
    this.xshut = xshut;
    this.powerOn = powerOn;
  }

  /** Starts to boot. */
  public void boot(long nowNanos) {
    address = bootAddress;
    inReset = false;
    bootedNanos = nowNanos + BOOT_NANOS;
  }

  /** Any edge on XSHUT resets the chip. */
  public void pinChanged(int gpio, long nowNanos) {
    if (gpio == xshut.orElse(-1)) {
      powerOn.accept(nowNanos);
    }
  }

  /** Takes a write to the soft-reset register: 0 holds the chip in reset, and 1 lets it boot. */
  public void softReset(int value, long nowNanos) {
    if (value == 0 || inReset) {
      int before = address;
      powerOn.accept(nowNanos);
      address = addressOutlivesSoftReset ? before : address;
      inReset = value == 0;
      bootedNanos = inReset ? nowNanos : bootedNanos;
    }
  }

  /** Whether a soft reset holds the chip, which then acknowledges transfers and reads as zeros. */
  public boolean inReset() {
    return inReset;
  }

  /** Whether the chip has booted, and XSHUT lets it run. */
  public boolean listens(long nowNanos) {
    return nowNanos - bootedNanos >= 0 && (xshut.isEmpty() || board.isHigh(xshut.getAsInt()));
  }
}
