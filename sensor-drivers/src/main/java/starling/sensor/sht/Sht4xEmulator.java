package starling.sensor.sht;

import static starling.sensor.chip.Nanos.MICROSECOND;
import static starling.sensor.chip.Nanos.MILLISECOND;

import starling.sensor.chip.Address;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.Fault;
import starling.sensor.emulation.World;
import starling.sensor.sensirion.CommandChip;

/**
 * An SHT4x that measures the world's "temperature" and "humidity".
 *
 * @since 0.1.0
 */
public final class Sht4xEmulator extends CommandChip {
  private final World world;
  private int temperatureWord = 0x6666;
  private int humidityWord = 0x8000;

  /**
   * A chip to add to the board.
   *
   * @param board the board that it will be added to
   * @param address where the chip is wired
   * @param world what it measures
   */
  public Sht4xEmulator(EmulatedBoard board, Address address, World world) {
    super(board, address, 1);
    this.world = world;
  }

  @Override
  protected void powerOn(long nowNanos) {
    boot(nowNanos + MILLISECOND);
  }

  @Override
  protected void generalCallReset(long nowNanos) {
    powerOn(nowNanos);
  }

  @Override
  protected boolean execute(int command, long nowNanos) {
    return switch (command) {
      case 0xFD -> measure(nowNanos, 8_300 * MICROSECOND, 0.04, 0.08);
      case 0xF6 -> measure(nowNanos, 4_500 * MICROSECOND, 0.07, 0.15);
      case 0xE0 -> measure(nowNanos, 1_600 * MICROSECOND, 0.1, 0.25);
      case 0x39, 0x2F, 0x1E -> heat(nowNanos, 1_109 * MILLISECOND);
      case 0x32, 0x24, 0x15 -> heat(nowNanos, 119 * MILLISECOND);
      case 0x94 -> busyUntil(nowNanos + MILLISECOND);
      case 0x89 -> {
        answer(0x0ED8);
        answer(0xADE0);
        yield busyUntil(nowNanos + MILLISECOND);
      }
      default -> refuse("0x%02X is no SHT4x command".formatted(command));
    };
  }

  private boolean heat(long nowNanos, long durationNanos) {
    violation("the heater was switched on, which spoils the readings that follow");
    return measure(nowNanos, durationNanos, 0.04, 0.08);
  }

  /** Repeatabilities are three standard deviations, as the datasheet states them. */
  private boolean measure(long nowNanos, long durationNanos, double celsius, double percent) {
    if (!strikes(Fault.STUCK)) {
      double temperature = world.value("temperature", nowNanos) + noise(celsius / 3);
      double humidity = world.value("humidity", nowNanos) + noise(percent / 3);
      temperatureWord = quantise((temperature + 45) / 175 * 0xFFFF, 0, 0xFFFF);
      humidityWord = quantise((humidity + 6) / 125 * 0xFFFF, 0, 0xFFFF);
    }
    if (!strikes(Fault.NEVER_READY)) {
      answer(temperatureWord);
      answer(humidityWord);
    }
    return busyUntil(nowNanos + durationNanos);
  }
}
