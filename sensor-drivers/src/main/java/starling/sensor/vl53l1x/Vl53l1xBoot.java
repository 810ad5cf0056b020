package starling.sensor.vl53l1x;

import static starling.sensor.chip.Nanos.MILLISECOND;

import starling.sensor.bus.Board;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.I2cDevice;
import starling.sensor.chip.RangerWiring;
import starling.sensor.chip.RegisterPort;

/**
 * Takes a chip in any state to its power-on state at its own address: by XSHUT if that is wired,
 * and else by a soft reset, which may or may not clear the address. A failed chip is held in reset.
 */
final class Vl53l1xBoot {
  /** How long to wait between two calls of {@link #advance}. */
  static final long PAUSE_NANOS = 3 * MILLISECOND;

  private static final long DEADLINE_NANOS = 500 * MILLISECOND;
  private static final int NO_ANSWER = -1;
  private static final String OCCUPIED =
      "a chip answers at 0x29 while this one's XSHUT is low: check that each ranger on the bus has its XSHUT wired to its `xshut` pin";
  private static final String NO_BOOT =
      "the chip does not come through a reset: power it off and on, or wire XSHUT";
  private static final String WRONG_CHIP =
      "unexpected ID: the chip is not a VL53L1X, whose ID is EA CC";

  private enum Stage {
    SHUT_DOWN,
    RELEASE,
    ENTER_RESET,
    LEAVE_RESET,
    AWAIT_BOOT,
    DONE
  }

  private final RegisterPort registers;
  private final RangerWiring wiring;
  private final byte[] scratch = new byte[1];
  private Stage stage = Stage.SHUT_DOWN;
  private long deadlineNanos;

  Vl53l1xBoot(Board board, Vl53l1xSettings settings, RegisterPort registers) {
    this.registers = registers;
    wiring = new RangerWiring(board, settings.address(), settings.xshut());
    restart();
  }

  void restart() {
    stage = wiring.shutDown() ? Stage.SHUT_DOWN : Stage.ENTER_RESET;
  }

  boolean isDone() {
    return stage == Stage.DONE;
  }

  /** Does one stage, and gives what is wrong, or nothing. A failed transfer is left in the port. */
  String advance(long nowNanos) {
    return switch (stage) {
      case SHUT_DOWN -> drive(false, Stage.RELEASE, nowNanos);
      case RELEASE -> release(nowNanos);
      case ENTER_RESET -> {
        int id = find();
        // A chip that an earlier run left held in reset is taken to read 0.
        if (id != Vl53l1x.MODEL && id != 0 && id != NO_ANSWER) {
          yield WRONG_CHIP;
        }
        registers.write(Vl53l1x.SOFT_RESET, 0x00);
        yield then(Stage.LEAVE_RESET, nowNanos);
      }
      case LEAVE_RESET -> {
        find();
        registers.write(Vl53l1x.SOFT_RESET, 0x01);
        yield then(Stage.AWAIT_BOOT, nowNanos);
      }
      case AWAIT_BOOT -> awaitBoot(nowNanos);
      case DONE -> "";
    };
  }

  private String then(Stage next, long nowNanos) {
    stage = next;
    deadlineNanos = nowNanos + DEADLINE_NANOS;
    return "";
  }

  private String drive(boolean high, Stage next, long nowNanos) {
    String fault = wiring.drive(high);
    return fault.isEmpty() ? then(next, nowNanos) : fault;
  }

  /**
   * A neighbour that has lost power is at 0x29 until its driver notices. A bare read harms none.
   */
  private String release(long nowNanos) {
    if (!wiring.seat.take(nowNanos)) {
      return then(Stage.RELEASE, nowNanos);
    }
    if (wiring.atBoot.read(scratch, 1) != BusStatus.OK) {
      return drive(true, Stage.AWAIT_BOOT, nowNanos);
    }
    return nowNanos - deadlineNanos > 0 ? OCCUPIED : "";
  }

  private String awaitBoot(long nowNanos) {
    int id = find();
    if ((registers.read(Vl53l1x.BOOTED) & 1) == 0) {
      return nowNanos - deadlineNanos > 0 ? NO_BOOT : "";
    }
    if (id != Vl53l1x.MODEL) {
      return WRONG_CHIP;
    }
    if (wiring.moves()) {
      registers.write(Vl53l1x.ADDRESS, wiring.address);
      registers.moveTo(wiring.atHome);
    }
    wiring.seat.release();
    return then(Stage.DONE, nowNanos);
  }

  /** Points the port at the address at which the chip answers, and gives its ID. */
  private int find() {
    int id = idAt(wiring.atHome);
    return id == NO_ANSWER && wiring.moves() ? idAt(wiring.atBoot) : id;
  }

  private int idAt(I2cDevice device) {
    registers.moveTo(device);
    int id = registers.readWord(Vl53l1x.MODEL_ID);
    return registers.check() == BusStatus.OK ? id : NO_ANSWER;
  }
}
