package starling.sensor.scd4x;

import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.MINUTE;
import static starling.sensor.chip.Nanos.SECOND;

import starling.sensor.chip.Address;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.Fault;
import starling.sensor.emulation.World;
import starling.sensor.sensirion.CommandChip;

/**
 * An SCD41 that measures the world's "co2", "temperature" and "humidity", and boots as slowly as
 * early parts do. It warms itself by the default offset of 4 C. Altitude and pressure are kept but
 * do not change the readings.
 *
 * @since 0.1.0
 */
public final class Scd4xEmulator extends CommandChip {
  private static final int DEFAULT_OFFSET_WORD = 1498;

  private final World world;
  private final int[] sample = {400, 0x6666, 0x8000};
  private boolean asleep;
  private boolean measuring;
  private boolean pending;
  private long intervalNanos;
  private long startNanos;
  private long readyNanos;
  private long measuredForNanos;
  private int offsetWord;
  private int altitude;
  private int pressure;
  private int selfCalibration;
  private int correctionPpm;

  /**
   * A chip to add to the board.
   *
   * @param board the board that it will be added to
   * @param address where the chip is wired
   * @param world what it measures
   */
  public Scd4xEmulator(EmulatedBoard board, Address address, World world) {
    super(board, address, 2);
    this.world = world;
  }

  @Override
  protected void powerOn(long nowNanos) {
    boot(nowNanos + SECOND);
    asleep = false;
    measuring = false;
    pending = false;
    measuredForNanos = 0;
    loadSettings();
  }

  @Override
  protected boolean execute(int command, long nowNanos) {
    if (asleep || command == 0x36F6) {
      if (asleep && command == 0x36F6) {
        asleep = false;
        boot(nowNanos + 30 * MILLISECOND);
      }
      return false;
    }
    switch (command) {
      case 0xE4B8 -> answer(isReady(nowNanos) ? 0x8006 : 0x8000);
      case 0xEC05 -> handOver(nowNanos);
      case 0xE000 -> {
        if (argumentCount() == 0) {
          answer(pressure);
        } else {
          pressure = argumentWithin(700, 1200);
        }
      }
      case 0x3F86 -> {
        measuredForNanos = measuring ? nowNanos - startNanos : 0;
        measuring = false;
        pending = false;
        return busyUntil(nowNanos + 500 * MILLISECOND);
      }
      default -> {
        return measuring
            ? refuse("0x%04X while measuring".formatted(command))
            : executeIdle(command, nowNanos);
      }
    }
    return busyUntil(nowNanos + MILLISECOND);
  }

  private boolean executeIdle(int command, long nowNanos) {
    long millis = 1;
    switch (command) {
      case 0x21B1, 0x21AC, 0x219D -> {
        measuring = command != 0x219D;
        pending = true;
        intervalNanos = command == 0x21AC ? 30 * SECOND : 5 * SECOND;
        startNanos = nowNanos;
        readyNanos = nowNanos + intervalNanos;
        millis = measuring ? 0 : 5000;
      }
      case 0x3682 -> answerNumber(0xF896_9F07_3BBEL, 3);
      case 0x202F -> answer(0x1440);
      case 0x241D -> offsetWord = argumentWithin(0, 0xFFFF);
      case 0x2318 -> answer(offsetWord);
      case 0x2427 -> altitude = argumentWithin(0, 3000);
      case 0x2322 -> answer(altitude);
      case 0x2416 -> selfCalibration = argumentWithin(0, 1);
      case 0x2313 -> answer(selfCalibration);
      case 0x36E0 -> asleep = true;
      case 0x362F -> {
        recalibrate(nowNanos);
        millis = 400;
      }
      case 0x3615 -> {
        violation("settings were persisted, in a memory that lasts 2000 writes");
        millis = 800;
      }
      case 0x3639 -> {
        answer(0);
        millis = 10_000;
      }
      case 0x3646, 0x3632 -> {
        loadSettings();
        correctionPpm = command == 0x3632 ? 0 : correctionPpm;
        millis = command == 0x3632 ? 1200 : 30;
      }
      default -> {
        return refuse("0x%04X is no SCD4x command".formatted(command));
      }
    }
    return busyUntil(nowNanos + millis * MILLISECOND);
  }

  private void loadSettings() {
    offsetWord = DEFAULT_OFFSET_WORD;
    altitude = 0;
    pressure = 1013;
    selfCalibration = 1;
  }

  private int argumentWithin(int min, int max) {
    if (argumentCount() != 1 || argument(0) < min || argument(0) > max) {
      violation("an argument is missing or out of range");
    }
    return argument(0);
  }

  private void recalibrate(long nowNanos) {
    if (measuredForNanos < 3 * MINUTE) {
      violation("a forced recalibration without three minutes of measuring");
      answer(0xFFFF);
      return;
    }
    correctionPpm = argumentWithin(0, 40_000) - (int) Math.round(world.value("co2", nowNanos));
    answer(0x8000 + correctionPpm);
  }

  private boolean isReady(long nowNanos) {
    return pending && nowNanos - readyNanos >= 0 && !strikes(Fault.NEVER_READY);
  }

  /** With no new sample there is no answer, so the read that follows is not acknowledged. */
  private void handOver(long nowNanos) {
    if (!isReady(nowNanos)) {
      return;
    }
    long takenNanos = nowNanos - (nowNanos - readyNanos) % intervalNanos;
    readyNanos = takenNanos + intervalNanos;
    pending = measuring;
    if (!strikes(Fault.STUCK)) {
      double celsius = world.value("temperature", takenNanos) + noise(0.1 / 3);
      double percent = world.value("humidity", takenNanos) + noise(0.4 / 3);
      sample[0] =
          quantise(world.value("co2", takenNanos) + correctionPpm + noise(10.0 / 3), 0, 40_000);
      sample[1] =
          quantise((celsius + 45) / 175 * 0xFFFF + DEFAULT_OFFSET_WORD - offsetWord, 0, 0xFFFF);
      sample[2] = quantise(percent / 100 * 0xFFFF, 0, 0xFFFF);
    }
    for (int word : sample) {
      answer(word);
    }
  }
}
