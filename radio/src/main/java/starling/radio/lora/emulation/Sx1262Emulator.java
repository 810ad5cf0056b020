package starling.radio.lora.emulation;

import java.util.Arrays;
import starling.radio.lora.RadioWiring;
import starling.radio.lora.emulation.Station.Damage;

/** An SX1262. The FSK modem, receive timeouts and channel activity detection are left out. */
final class Sx1262Emulator extends EmulatedRadio {
  private static final int SLEEP = 0;
  private static final int STANDBY = 2;
  private static final int STANDBY_CRYSTAL = 3;
  private static final int RECEIVE = 5;
  private static final int SEND = 6;

  private static final int ACCEPTED = 1;
  private static final int BAD_COMMAND = 4;
  private static final int NOT_EXECUTED = 5;

  private static final int OSCILLATOR_ERROR = 0x20;
  private static final long TICK_NANOS = 15_625;
  private static final long CALIBRATION_NANOS = 3_500_000;
  private static final long BUSY_RISE_NANOS = 600;

  private final Sx1262Settings settings = new Sx1262Settings();
  private int mode;
  private int commandStatus;
  private int flags;
  private int errors;
  private boolean coldSleep;
  private boolean refusesNext;
  private boolean continuous;
  private boolean timing;
  private long timeoutNanos;
  private long busyFromNanos;
  private long busyUntilNanos;
  private int rxPosition;
  private int packetPlace;
  private int packetStatus;

  Sx1262Emulator(Air air, RadioWiring wiring) {
    super(air, wiring);
    powerOn();
  }

  @Override
  void powerOn() {
    settings.reset();
    enter(STANDBY);
    commandStatus = ACCEPTED;
    flags = 0;
    errors = oscillatorRuns() ? 0 : OSCILLATOR_ERROR;
    refusesNext = true;
    busyFromNanos = nowNanos;
    busyUntilNanos = nowNanos + CALIBRATION_NANOS;
  }

  @Override
  void execute(byte[] bytes, int length) {
    checkTimeout();
    if (mode == SLEEP || nowNanos - busyUntilNanos < 0 || has(RadioFault.BUSY_STUCK)) {
      if (mode == SLEEP && nowNanos - busyUntilNanos >= 0) {
        wake();
      }
      Arrays.fill(bytes, 0, length, (byte) 0);
      return;
    }
    int opcode = bytes[0] & 0xFF;
    if (answer(opcode, bytes, length)) {
      return;
    }
    byte status = status();
    busyFromNanos = nowNanos + BUSY_RISE_NANOS;
    busyUntilNanos = nowNanos + 10_000;
    if (refusesNext) {
      refusesNext = false;
      commandStatus = NOT_EXECUTED;
    } else {
      commandStatus = ACCEPTED;
      obey(opcode, bytes, length);
    }
    Arrays.fill(bytes, 0, length, status);
  }

  /** Answers a read command, and returns false for any other. */
  private boolean answer(int opcode, byte[] bytes, int length) {
    switch (opcode) {
      case 0xC0 -> reply(bytes, length, 0, 0);
      case 0x11 -> reply(bytes, length, settings.lora ? 1 : 0, 1);
      case 0x12 -> reply(bytes, length, flags, 2);
      case 0x13 -> reply(bytes, length, packetPlace, 2);
      case 0x14 -> reply(bytes, length, packetStatus, 3);
      case 0x17 -> reply(bytes, length, errors, 2);
      case 0x1D -> readOut(bytes, length, settings.registers, 2);
      case 0x1E -> readOut(bytes, length, buffer, 1);
      default -> {
        return false;
      }
    }
    return true;
  }

  private void reply(byte[] bytes, int length, int value, int count) {
    Arrays.fill(bytes, 0, length, status());
    for (int i = 0; i < count && 2 + i < length; i++) {
      bytes[2 + i] = (byte) (value >> (8 * (count - 1 - i)));
    }
  }

  private void readOut(byte[] bytes, int length, byte[] memory, int addressBytes) {
    int address = (int) number(bytes, 1, Math.min(addressBytes, length - 1));
    Arrays.fill(bytes, 0, length, status());
    for (int i = addressBytes + 2; i < length; i++) {
      bytes[i] = memory[address++ % memory.length];
    }
  }

  private void obey(int opcode, byte[] bytes, int length) {
    int needed = argumentBytes(opcode);
    if (needed < 0 || length - 1 < needed) {
      commandStatus = BAD_COMMAND;
      return;
    }
    long value = number(bytes, 1, needed);
    switch (opcode) {
      case 0x02 -> flags &= ~(int) value;
      case 0x07 -> errors = 0;
      case 0x0D -> writeIn(bytes, 3, length, settings.registers, (int) value);
      case 0x0E -> writeIn(bytes, 2, length, buffer, (int) value);
      case 0x80 -> enter(value == 0 ? STANDBY : STANDBY_CRYSTAL);
      case 0x82 -> receive(value);
      case 0x83 -> send(value);
      case 0x84 -> sleep((value & 4) == 0);
      case 0x89 -> calibrate();
      case 0x98 -> {
        settings.imageRange = (int) value;
        busyUntilNanos = nowNanos + CALIBRATION_NANOS + settings.tcxoDelayNanos;
      }
      default -> configure(opcode, value);
    }
  }

  private void configure(int opcode, long value) {
    switch (opcode) {
      case 0x08 -> {
        settings.enabledFlags = (int) (value >>> 48);
        settings.dio1Flags = (int) (value >>> 32 & 0xFFFF);
      }
      case 0x86 -> settings.frequencyWord = value;
      case 0x8A -> {
        if (require(mode == STANDBY)) {
          settings.choosePacketType(value == 1);
        }
      }
      case 0x8B -> settings.modulation = value;
      case 0x8C -> settings.packet = value;
      case 0x8E -> settings.powerDbm = (byte) (value >> 8);
      case 0x8F -> {
        settings.txBase = (int) (value >> 8);
        settings.rxBase = (int) (value & 0xFF);
      }
      case 0x95 -> {
        settings.amplifierChosen = (value & 0xFF00) == 0;
        settings.registers[Sx1262Settings.CURRENT_LIMIT] = 0x38;
      }
      case 0x97 -> {
        settings.tcxoCode = (int) (value >> 24);
        settings.tcxoDelayNanos = (value & 0xFFFFFF) * TICK_NANOS;
      }
      case 0x9D -> settings.dio2Switch = value == 1;
      default -> {
        // The choice of regulator changes only the supply current.
      }
    }
  }

  private static int argumentBytes(int opcode) {
    return switch (opcode) {
      case 0x0E, 0x80, 0x84, 0x89, 0x8A, 0x96, 0x9D -> 1;
      case 0x02, 0x07, 0x0D, 0x8E, 0x8F, 0x98 -> 2;
      case 0x82, 0x83 -> 3;
      case 0x86, 0x8B, 0x95, 0x97 -> 4;
      case 0x8C -> 6;
      case 0x08 -> 8;
      default -> -1;
    };
  }

  private void calibrate() {
    if (require(mode == STANDBY)) {
      errors |= oscillatorRuns() ? 0 : OSCILLATOR_ERROR;
      settings.imageRange = 0xE1E9;
      busyUntilNanos = nowNanos + CALIBRATION_NANOS + settings.tcxoDelayNanos;
      clear(RadioFault.DEAF);
    }
  }

  private void receive(long timeoutTicks) {
    if (leaveStandby(RECEIVE, 83_000)) {
      continuous = timeoutTicks == 0xFFFFFF;
      rxPosition = settings.rxBase;
      settings.tune(station.tuned);
      // The datasheet gives no figure for a wrong image calibration; this one is only noticeable.
      startListening(busyUntilNanos, settings.imageCalibrated() ? 0 : 10);
    }
  }

  private void send(long timeoutTicks) {
    if (leaveStandby(SEND, 126_000)) {
      timing = timeoutTicks != 0;
      timeoutNanos = busyUntilNanos + timeoutTicks * TICK_NANOS;
      settings.tune(station.sent);
      boolean wrongPath =
          !settings.amplifierChosen || (wiring.dio2Switch() && !settings.dio2Switch);
      double lossDb = (wrongPath ? WRONG_PATH_DB : 0) + (settings.clampRaised() ? 0 : 5);
      startSending(
          busyUntilNanos, settings.txBase, settings.packetLength(), settings.powerDbm - lossDb);
      if (timing && station.sending && station.endNanos - timeoutNanos > 0) {
        goQuiet();
      }
    }
  }

  private boolean leaveStandby(int next, long nanos) {
    if (!require(oscillatorRuns())) {
      errors |= OSCILLATOR_ERROR;
      return false;
    }
    busyUntilNanos = nowNanos + nanos + (mode == STANDBY ? settings.tcxoDelayNanos : 0);
    enter(next);
    return true;
  }

  private void sleep(boolean cold) {
    if (require(mode == STANDBY || mode == STANDBY_CRYSTAL)) {
      enter(SLEEP);
      coldSleep = cold;
      Arrays.fill(buffer, (byte) 0);
      settings.forgetInWarmSleep();
      busyUntilNanos = nowNanos + 500_000;
    }
  }

  private void wake() {
    if (coldSleep) {
      powerOn();
    } else {
      enter(STANDBY);
      busyUntilNanos = nowNanos + 340_000;
    }
  }

  private void enter(int next) {
    goQuiet();
    mode = next;
    timing = false;
  }

  private void checkTimeout() {
    if (timing && nowNanos - timeoutNanos >= 0) {
      raise(0x0200);
      enter(STANDBY);
    }
  }

  /** A TCXO needs its supply, and a crystal stops if the chip is told to expect a TCXO. */
  private boolean oscillatorRuns() {
    return wiring.tcxoMillivolts() == 0
        ? settings.tcxoCode < 0
        : settings.tcxoCode >= 0
            && settings.tcxoCode < RadioWiring.TCXO_MILLIVOLTS.size()
            && RadioWiring.TCXO_MILLIVOLTS.get(settings.tcxoCode) >= wiring.tcxoMillivolts();
  }

  @Override
  void received(Signal signal, Damage harm, boolean crc, double rssi, double snr) {
    if (harm == Damage.HEADER || signal.length > settings.packetLength()) {
      raise(0x0024);
      return;
    }
    store(signal, rxPosition, harm == Damage.PAYLOAD);
    packetPlace = signal.length << 8 | rxPosition;
    rxPosition = (rxPosition + signal.length) & 0xFF;
    int strength = (int) Math.min(255, Math.round(-2 * rssi));
    packetStatus = strength << 16 | ((int) Math.round(4 * snr) & 0xFF) << 8 | strength;
    settings.registers[Sx1262Settings.HEADER_CRC] = (byte) (crc ? 0x10 : 0);
    raise(crc && harm == Damage.PAYLOAD ? 0x0056 : 0x0016);
    if (!continuous) {
      enter(STANDBY);
    }
  }

  @Override
  void transmitted() {
    raise(0x0001);
    enter(STANDBY);
  }

  @Override
  void fallBack(boolean asleep) {
    enter(STANDBY);
    if (asleep) {
      sleep(false);
    }
  }

  @Override
  boolean interrupting() {
    checkTimeout();
    return (flags & settings.dio1Flags) != 0;
  }

  @Override
  boolean busy() {
    boolean working = nowNanos - busyFromNanos >= 0 && nowNanos - busyUntilNanos < 0;
    return working || mode == SLEEP || has(RadioFault.BUSY_STUCK);
  }

  private void raise(int raised) {
    flags |= raised & settings.enabledFlags;
  }

  private boolean require(boolean condition) {
    commandStatus = condition ? commandStatus : NOT_EXECUTED;
    return condition;
  }

  /** Real chips set bit 7, which the datasheet calls reserved. */
  private byte status() {
    return (byte) (0x80 | mode << 4 | commandStatus << 1);
  }

  private static void writeIn(byte[] bytes, int from, int length, byte[] memory, int address) {
    for (int i = from; i < length; i++) {
      memory[(address + i - from) % memory.length] = bytes[i];
    }
  }

  private static long number(byte[] bytes, int offset, int count) {
    long value = 0;
    for (int i = 0; i < count; i++) {
      value = value << 8 | (bytes[offset + i] & 0xFF);
    }
    return value;
  }
}
