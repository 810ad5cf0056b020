package starling.sensor.sensirion;

import starling.sensor.SensorCounter;
import starling.sensor.bus.Board;
import starling.sensor.bus.BusStatus;
import starling.sensor.chip.Address;
import starling.sensor.chip.ChipSensor;
import starling.sensor.chip.Selection;
import starling.sensor.chip.StuckDetector;

/**
 * A sensor on a chip that takes Sensirion's commands.
 *
 * @since 0.1.0
 */
public abstract class CommandSensor extends ChipSensor {
  private static final String BAD_CRC =
      "the chip's answers fail their CRC: check that `driver` names this chip, then shorten the"
          + " wires or slow the bus";

  /** The way to the chip. */
  protected final CommandPort port;

  /**
   * A sensor on a chip whose commands are one or two bytes long.
   *
   * @param board the buses and pins of the node
   * @param address where the chip is wired
   * @param selection the channels that the sensor offers, and those that are wanted
   * @param commandBytes 1 or 2
   */
  protected CommandSensor(Board board, Address address, Selection selection, int commandBytes) {
    super(board, address, selection);
    port = new CommandPort(address.on(board), commandBytes);
  }

  /**
   * Passes on the outcome of a transfer that initialisation cannot do without.
   *
   * @param done what the {@link #port} returned
   * @return {@code done}
   */
  protected final boolean required(boolean done) {
    if (!done && port.status() == BusStatus.OK) {
      fail(SensorCounter.CRC_ERRORS, BAD_CRC);
    } else if (!done) {
      fail(port.status());
    }
    return done;
  }

  /**
   * Passes on the outcome of a transfer whose failure costs one measurement.
   *
   * @param done what the {@link #port} returned
   * @return {@code done}
   */
  protected final boolean attempted(boolean done) {
    if (!done && port.status() == BusStatus.OK) {
      miss(SensorCounter.CRC_ERRORS, BAD_CRC);
    } else if (!done) {
      miss(port.status());
    }
    return done;
  }

  /**
   * {@return whether the last answer is new} If not, it is dropped.
   *
   * @param detector has seen the earlier answers
   * @param words the length of the answer
   * @param nowNanos the time on the board's clock
   */
  protected final boolean isLive(StuckDetector detector, int words, long nowNanos) {
    boolean stuck = detector.isStuck(port.answer(), words * Words.BYTES, nowNanos);
    if (stuck) {
      miss(SensorCounter.INVALID_SAMPLES, StuckDetector.PROBLEM);
    }
    return !stuck;
  }
}
