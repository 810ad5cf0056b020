package starling.sensor.sensirion;

import starling.sensor.bus.BusStatus;
import starling.sensor.bus.I2cDevice;
import starling.sensor.chip.Sleeper;

/** Commands out and answers in. The caller waits out each command's execution time in between. */
public final class CommandPort {
  private final I2cDevice device;
  private final int commandBytes;
  private final byte[] request = new byte[2 + 2 * Words.BYTES];
  private final byte[] answer = new byte[3 * Words.BYTES];
  private BusStatus status = BusStatus.OK;

  /** A port to a chip whose commands are one or two bytes long. */
  public CommandPort(I2cDevice device, int commandBytes) {
    this.device = device;
    this.commandBytes = commandBytes;
  }

  /** Sends a command; false if it was not acknowledged. */
  public boolean send(int command) {
    return transmit(command, 0);
  }

  /** Sends a command with one argument. */
  public boolean send(int command, int argument) {
    Words.put(request, commandBytes, argument);
    return transmit(command, 1);
  }

  /** Sends a command with two arguments. */
  public boolean send(int command, int first, int second) {
    Words.put(request, commandBytes, first);
    Words.put(request, commandBytes + Words.BYTES, second);
    return transmit(command, 2);
  }

  /** Reads the answer, which can be done only once. False with a status of OK is a bad CRC. */
  public boolean receive(int words) {
    status = device.read(answer, words * Words.BYTES);
    boolean intact = status == BusStatus.OK;
    for (int word = 0; word < words && intact; word++) {
      intact = Words.isIntact(answer, word * Words.BYTES);
    }
    return intact;
  }

  /** A word of the last answer. */
  public int word(int index) {
    return Words.get(answer, index * Words.BYTES);
  }

  /** The first words of the last answer as one number, the most significant first. */
  public long number(int words) {
    long number = 0;
    for (int index = 0; index < words; index++) {
      number = number << 16 | word(index);
    }
    return number;
  }

  /** A whole exchange, wait included, for callers that may block. */
  public boolean ask(int command, int words, long executionNanos, Sleeper sleeper) {
    if (!send(command)) {
      return false;
    }
    sleeper.sleep(executionNanos);
    return receive(words);
  }

  /** How the last transfer ended. */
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
