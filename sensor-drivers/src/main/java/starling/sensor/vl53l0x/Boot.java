package starling.sensor.vl53l0x;

import static starling.sensor.SensorCounter.BUS_ERRORS;
import static starling.sensor.SensorCounter.INVALID_SAMPLES;
import static starling.sensor.chip.Nanos.MILLISECOND;

import starling.sensor.bus.Board;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.I2cDevice;
import starling.sensor.chip.ByteMessage;
import starling.sensor.chip.FairLock;
import starling.sensor.chip.RangerWiring;
import starling.sensor.chip.RegisterPort;

/**
 * Takes a chip in any state to its power-on state at its own address: by XSHUT if that is wired,
 * else by a soft reset. Rangers on one bus take turns at 0x29, and a failed one is held in reset.
 */
final class Boot extends Procedure {
  private static final long XSHUT_NANOS = 10 * MILLISECOND;
  private static final int NO_ANSWER = -1;
  private static final String OCCUPIED =
      "a chip answers at 0x29 while this one's XSHUT is low: check that each VL53L0X on the bus"
          + " has its XSHUT wired to its `xshut` pin";
  private static final String NO_RESET =
      "the chip does not come through a reset: power it off and on, or wire XSHUT";

  private enum Stage {
    SHUT_DOWN,
    RELEASE,
    FIND,
    ENTER_RESET,
    LEAVE_RESET,
    MOVE
  }

  private final RegisterPort registers;
  private final Protocol protocol;
  private final RangerWiring wiring;
  private final ByteMessage wrongId =
      new ByteMessage("unexpected ID ", ": the chip is not a VL53L0X, whose ID is 0xEE");
  private Stage stage = Stage.FIND;
  private boolean suspect;
  private boolean away;

  Boot(Board board, Vl53l0xSettings settings, RegisterPort registers, Protocol protocol) {
    this.registers = registers;
    this.protocol = protocol;
    wiring = new RangerWiring(board, settings.address(), settings.xshut());
    restart();
    suspect = false;
  }

  /** Starts over, trusting nothing of the chip's state. */
  void restart() {
    begin();
    suspect = true;
    stage = wiring.shutDown() ? Stage.SHUT_DOWN : Stage.FIND;
  }

  @Override
  void stage(long nowNanos) {
    switch (stage) {
      case SHUT_DOWN -> drive(false, Stage.RELEASE);
      case RELEASE -> release(nowNanos);
      case FIND -> find();
      case ENTER_RESET -> {
        if (await(locate() == 0, nowNanos, NO_RESET)) {
          registers.write(Register.SOFT_RESET, 0x01);
          stage = Stage.LEAVE_RESET;
          pause(XSHUT_NANOS);
        }
      }
      case LEAVE_RESET -> {
        if (await(locate() == Protocol.MODEL_ID, nowNanos, NO_RESET)) {
          stage = Stage.MOVE;
        }
      }
      case MOVE -> move();
    }
  }

  private void drive(boolean high, Stage next) {
    String fault = wiring.drive(high);
    if (!fault.isEmpty()) {
      giveUp(BUS_ERRORS, fault);
    }
    stage = next;
    pause(XSHUT_NANOS);
  }

  /** A neighbour that has lost power is at 0x29 until its driver notices, and would move too. */
  private void release(long nowNanos) {
    if (!wiring.seat.take(nowNanos)) {
      pause(FairLock.RETRY_NANOS);
    } else if (await(idAt(wiring.atBoot) == NO_ANSWER, nowNanos, OCCUPIED)) {
      away = wiring.moves();
      drive(true, Stage.MOVE);
    }
  }

  /** After a restart of the host alone, the chip is where, and as, the last run left it. */
  private void find() {
    int id = locate();
    if (id == Protocol.MODEL_ID && !suspect && protocol.isFresh()) {
      stage = Stage.MOVE;
      return;
    }
    registers.write(Register.PAGE, 0);
    id = registers.read(Register.MODEL_ID);
    // A chip that was left held in reset reads 0.
    if (id != Protocol.MODEL_ID && id != 0) {
      giveUp(INVALID_SAMPLES, wrongId.about(id));
      return;
    }
    registers.write(Register.SOFT_RESET, 0x00);
    stage = Stage.ENTER_RESET;
  }

  private void move() {
    int id = registers.read(Register.MODEL_ID);
    if (id == Protocol.MODEL_ID && away) {
      registers.write(Register.ADDRESS, wiring.address);
      registers.moveTo(wiring.atHome);
      id = registers.read(Register.MODEL_ID);
    }
    wiring.seat.release();
    if (id == Protocol.MODEL_ID) {
      finish();
    } else {
      giveUp(INVALID_SAMPLES, wrongId.about(id));
    }
  }

  /** Looks at both addresses, as a soft reset may or may not clear the chip's. */
  private int locate() {
    int id = idAt(wiring.atHome);
    away = id == NO_ANSWER && wiring.moves();
    return away ? idAt(wiring.atBoot) : id;
  }

  private int idAt(I2cDevice device) {
    registers.moveTo(device);
    int id = registers.read(Register.MODEL_ID);
    return registers.check() == BusStatus.OK ? id : NO_ANSWER;
  }
}
