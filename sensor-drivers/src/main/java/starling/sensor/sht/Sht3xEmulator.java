package starling.sensor.sht;

import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import starling.sensor.chip.Address;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.Fault;
import starling.sensor.emulation.World;
import starling.sensor.sensirion.CommandChip;

/**
 * An SHT3x that measures the world's "temperature" and "humidity".
 *
 * @since 0.1.0
 */
public final class Sht3xEmulator extends CommandChip {
  private static final int STATUS_AFTER_RESET = 0x8010;
  private static final int STATUS_HEATER = 0x2000;
  private static final int STATUS_REJECTED = 0x0002;

  private final World world;
  private int temperatureWord = 0x6666;
  private int humidityWord = 0x8000;
  private int status;
  private boolean periodic;
  private long nextPeriodicNanos;

  /**
   * A chip to add to the board.
   *
   * @param board the board that it will be added to
   * @param address where the chip is wired
   * @param world what it measures
   */
  public Sht3xEmulator(EmulatedBoard board, Address address, World world) {
    super(board, address, 2);
    this.world = world;
  }

  @Override
  protected void powerOn(long nowNanos) {
    boot(nowNanos + MILLISECOND);
    status = STATUS_AFTER_RESET;
    periodic = false;
  }

  @Override
  protected void generalCallReset(long nowNanos) {
    powerOn(nowNanos);
  }

  @Override
  protected boolean execute(int command, long nowNanos) {
    switch (command) {
      case 0x3093 -> {
        periodic = false;
        return busyUntil(nowNanos + 15 * MILLISECOND);
      }
      case 0xF32D -> answer(status);
      case 0x3041 -> status &= STATUS_HEATER;
      case 0x306D -> status |= STATUS_HEATER;
      case 0x3066 -> status &= ~STATUS_HEATER;
      case 0xE000 -> {
        if (periodic && nowNanos - nextPeriodicNanos >= 0) {
          nextPeriodicNanos = nowNanos + SECOND;
          return measure(nowNanos, 0, 0.04, 0.08);
        }
      }
      default -> {
        return periodic ? refuse("a command in periodic mode") : executeIdle(command, nowNanos);
      }
    }
    return busyUntil(nowNanos + MILLISECOND);
  }

  private boolean executeIdle(int command, long nowNanos) {
    return switch (command) {
      case 0x2400 -> measure(nowNanos, 15 * MILLISECOND, 0.04, 0.08);
      case 0x240B -> measure(nowNanos, 6 * MILLISECOND, 0.08, 0.15);
      case 0x2416 -> measure(nowNanos, 4 * MILLISECOND, 0.15, 0.25);
      case 0x2C06, 0x2C0D, 0x2C10, 0x3780 -> refuse("a Pi cannot follow clock stretching");
      case 0x30A2 -> {
        status = STATUS_AFTER_RESET;
        yield busyUntil(nowNanos + MILLISECOND);
      }
      case 0x3682 -> {
        answer(0x1A2B);
        answer(0x3C4D);
        yield busyUntil(nowNanos + MILLISECOND);
      }
      case 0x2130 -> {
        periodic = true;
        nextPeriodicNanos = nowNanos + 15 * MILLISECOND;
        yield true;
      }
      default -> {
        status |= STATUS_REJECTED;
        yield refuse("0x%04X is no SHT3x command".formatted(command));
      }
    };
  }

  /** Repeatabilities are three standard deviations, as the datasheet states them. */
  private boolean measure(long nowNanos, long durationNanos, double celsius, double percent) {
    if (!strikes(Fault.STUCK)) {
      double temperature = world.value("temperature", nowNanos) + noise(celsius / 3);
      double humidity = world.value("humidity", nowNanos) + noise(percent / 3);
      temperatureWord = quantise((temperature + 45) / 175 * 0xFFFF, 0, 0xFFFF);
      humidityWord = quantise(humidity / 100 * 0xFFFF, 0, 0xFFFF);
    }
    if (!strikes(Fault.NEVER_READY)) {
      answer(temperatureWord);
      answer(humidityWord);
    }
    return busyUntil(nowNanos + durationNanos);
  }
}
