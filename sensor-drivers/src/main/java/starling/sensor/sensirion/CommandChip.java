package starling.sensor.sensirion;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import starling.sensor.bus.SharedParts;
import starling.sensor.chip.Address;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.EmulatedChip;
import starling.sensor.emulation.Fault;

/**
 * An emulated chip that takes Sensirion's commands. It is deaf while one runs.
 *
 * @since 0.1.0
 */
public abstract class CommandChip extends EmulatedChip {
  private final int address;
  private final int commandBytes;
  private final byte[] answer = new byte[3 * Words.BYTES];
  private final int[] arguments = new int[2];
  private int argumentCount;
  private int answerBytes;
  private long busyUntilNanos;

  /** The run of the host that knows what the chip is doing; a later one cannot be blamed. */
  private @Nullable SharedParts commander;

  /**
   * A chip whose commands are one or two bytes long.
   *
   * @param board the board that it will be added to
   * @param address where the chip is wired
   * @param commandBytes 1 or 2
   */
  protected CommandChip(EmulatedBoard board, Address address, int commandBytes) {
    super(board, address.bus());
    this.address = address.device();
    this.commandBytes = commandBytes;
  }

  /**
   * Starts a command.
   *
   * @param command the command's code
   * @param nowNanos the time on the board's clock
   * @return false for a NACK
   */
  protected abstract boolean execute(int command, long nowNanos);

  @Override
  public final int address() {
    return address;
  }

  /**
   * Forgets any answer, and stays deaf until a time.
   *
   * @param readyNanos when the chip listens again
   */
  protected final void boot(long readyNanos) {
    answerBytes = 0;
    busyUntilNanos = readyNanos;
    commander = null;
  }

  /**
   * Accepts the command, which runs until a time.
   *
   * @param nanos when it ends, on the board's clock
   * @return true, for {@link #execute} to return
   */
  protected final boolean busyUntil(long nanos) {
    busyUntilNanos = nanos;
    return true;
  }

  /**
   * Adds a word to the answer.
   *
   * @param word of 16 bits; its CRC is added
   */
  protected final void answer(int word) {
    Words.put(answer, answerBytes, word);
    answerBytes += Words.BYTES;
  }

  /**
   * Adds a number of several words to the answer, the most significant first.
   *
   * @param number unsigned
   * @param words how many it takes
   */
  protected final void answerNumber(long number, int words) {
    for (int word = words - 1; word >= 0; word--) {
      answer((int) (number >> (16 * word)) & 0xFFFF);
    }
  }

  /** {@return the number of arguments that came with the command} */
  protected final int argumentCount() {
    return argumentCount;
  }

  /**
   * {@return one of the command's arguments}
   *
   * @param index from 0
   */
  protected final int argument(int index) {
    return arguments[index];
  }

  /**
   * Records a violation.
   *
   * @param what the rule that the host broke
   * @return false, for {@link #execute} to return
   */
  protected final boolean refuse(String what) {
    violation(what);
    return false;
  }

  @Override
  protected final boolean write(byte[] data, int length, long nowNanos) {
    if (isBusy(nowNanos)) {
      return false;
    }
    argumentCount = (length - commandBytes) / Words.BYTES;
    if (length != commandBytes + argumentCount * Words.BYTES || argumentCount > arguments.length) {
      return refuse("a write of " + length + " bytes is no command of this chip");
    }
    for (int i = 0; i < argumentCount; i++) {
      if (!Words.isIntact(data, commandBytes + i * Words.BYTES)) {
        return refuse("an argument has a wrong CRC");
      }
      arguments[i] = Words.get(data, commandBytes + i * Words.BYTES);
    }
    answerBytes = 0;
    commander = board().host();
    return execute(commandBytes == 1 ? data[0] & 0xFF : Words.get(data, 0), nowNanos);
  }

  @Override
  protected final boolean read(byte[] into, int length, long nowNanos) {
    if (isBusy(nowNanos) || answerBytes == 0) {
      return false;
    }
    Arrays.fill(into, 0, length, (byte) 0xFF);
    System.arraycopy(answer, 0, into, 0, Math.min(length, answerBytes));
    if (strikes(Fault.BAD_CRC)) {
      // The last word, so that a driver that checks only the first is caught.
      into[Math.max(0, Math.min(length, answerBytes) - Words.BYTES)] ^= 0x20;
    }
    answerBytes = 0;
    return true;
  }

  private boolean isBusy(long nowNanos) {
    boolean busy = nowNanos - busyUntilNanos < 0;
    if (busy && commander == board().host()) {
      violation("addressed while a command runs");
    }
    return busy;
  }

  @Override
  public boolean hasChecksum() {
    return true;
  }
}
