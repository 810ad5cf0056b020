package starling.sensor.sensirion;

import starling.sensor.bus.BusStatus;
import starling.sensor.bus.I2cDevice;
import starling.sensor.chip.Sleeper;

/**
 * Commands out and answers in. The caller waits out each command's execution time in between.
 *
 * @since 0.1.0
 */
public final class CommandPort {
  private final I2cDevice device;
  private final int commandBytes;
  private final byte[] request = new byte[2 + 2 * Words.BYTES];
  private final byte[] answer = new byte[3 * Words.BYTES];
  private BusStatus status = BusStatus.OK;

  /**
   * A port to a chip whose commands are one or two bytes long.
   *
   * @param device the chip
   * @param commandBytes 1 or 2
   */
  public CommandPort(I2cDevice device, int commandBytes) {
    this.device = device;
    this.commandBytes = commandBytes;
  }

  /**
   * Sends a command.
   *
   * @param command the command's code
   * @return false if it was not acknowledged
   */
  public boolean send(int command) {
    return transmit(command, 0);
  }

  /**
   * Sends a command with one argument.
   *
   * @param command the command's code
   * @param argument a word; its CRC is added
   * @return false if it was not acknowledged
   */
  public boolean send(int command, int argument) {
    Words.put(request, commandBytes, argument);
    return transmit(command, 1);
  }

  /**
   * Sends a command with two arguments.
   *
   * @param command the command's code
   * @param first a word; its CRC is added
   * @param second the word after it
   * @return false if it was not acknowledged
   */
  public boolean send(int command, int first, int second) {
    Words.put(request, commandBytes, first);
    Words.put(request, commandBytes + Words.BYTES, second);
    return transmit(command, 2);
  }

  /**
   * Reads the answer, which can be done only once.
   *
   * @param words the length of the answer, from 1 to 3
   * @return whether it came intact; false with a {@link #status} of OK is a bad CRC
   */
  public boolean receive(int words) {
    status = device.read(answer, words * Words.BYTES);
    boolean intact = status == BusStatus.OK;
    for (int word = 0; word < words && intact; word++) {
      intact = Words.isIntact(answer, word * Words.BYTES);
    }
    return intact;
  }

  /**
   * {@return a word of the last answer}
   *
   * @param index from 0
   */
  public int word(int index) {
    return Words.get(answer, index * Words.BYTES);
  }

  /**
   * {@return the first words of the last answer as one number, the most significant first}
   *
   * @param words how many
   */
  public long number(int words) {
    long number = 0;
    for (int index = 0; index < words; index++) {
      number = number << 16 | word(index);
    }
    return number;
  }

  /**
   * A whole exchange, wait included, for callers that may block.
   *
   * @param command the command's code
   * @param words the length of the answer, from 1 to 3
   * @param executionNanos how long the command runs
   * @param sleeper waits on the board's clock
   * @return whether the answer came intact
   */
  public boolean ask(int command, int words, long executionNanos, Sleeper sleeper) {
    if (!send(command)) {
      return false;
    }
    sleeper.sleep(executionNanos);
    return receive(words);
  }

  /** {@return how the last transfer ended} */
  public BusStatus status() {
    return status;
  }

  byte[] answer() {
    return answer;
  }

  private boolean transmit(int command, int arguments) {
    request[0] = (byte) (command >> 8);
    request[commandBytes - 1] = (byte) command;
    status = device.write(request, commandBytes + arguments * Words.BYTES);
    return status == BusStatus.OK;
  }
}
