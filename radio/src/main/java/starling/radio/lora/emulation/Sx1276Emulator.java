package starling.radio.lora.emulation;

import java.util.Arrays;
import starling.radio.lora.RadioWiring;
import starling.radio.lora.emulation.Station.Damage;

/** An SX1276 on an RFM95 module. The FSK modem and channel activity detection are left out. */
final class Sx1276Emulator extends EmulatedRadio {
  private static final int FIFO = 0x00;
  private static final int OP_MODE = 0x01;
  private static final int FRF = 0x06;
  private static final int PA_CONFIG = 0x09;
  private static final int FIFO_POINTER = 0x0D;
  private static final int TX_BASE = 0x0E;
  private static final int RX_BASE = 0x0F;
  private static final int RX_CURRENT = 0x10;
  private static final int IRQ_MASK = 0x11;
  private static final int IRQ_FLAGS = 0x12;
  private static final int RX_BYTES = 0x13;
  private static final int SNR = 0x19;
  private static final int RSSI = 0x1A;
  private static final int HOP_CHANNEL = 0x1C;
  private static final int CONFIG_1 = 0x1D;
  private static final int CONFIG_2 = 0x1E;
  private static final int PAYLOAD_LENGTH = 0x22;
  private static final int MAX_LENGTH = 0x23;
  private static final int RX_POSITION = 0x25;
  private static final int CONFIG_3 = 0x26;
  private static final int INVERT_IQ = 0x33;
  private static final int SYNC_WORD = 0x39;
  private static final int IMAGE_CAL = 0x3B;
  private static final int DIO_MAPPING = 0x40;
  private static final int VERSION = 0x42;
  private static final int PA_DAC = 0x4D;

  private static final int SLEEP = 0;
  private static final int STANDBY = 1;
  private static final int SEND = 3;
  private static final int RECEIVE = 5;
  private static final int RECEIVE_ONE = 6;

  /** Pairs of address and value. */
  private static final int[] DEFAULTS = {
    0x01, 0x09, 0x06, 0x6C, 0x07, 0x80, 0x09, 0x4F, 0x0A, 0x09, 0x0B, 0x2B, 0x0C, 0x20, 0x0E, 0x80,
    0x1D, 0x72, 0x1E, 0x70, 0x1F, 0x64, 0x21, 0x08, 0x22, 0x01, 0x23, 0xFF, 0x31, 0xC3, 0x33, 0x27,
    0x37, 0x0A, 0x39, 0x12, 0x3B, 0x1D, 0x42, 0x12, 0x4B, 0x09, 0x4D, 0x84
  };

  private final int[] registers = new int[128];

  /** Addresses 0x0D to 0x3F as the FSK modem sees them. */
  private final int[] fskPage = new int[128];

  private long readyNanos;
  private long awakeNanos;
  private long calibratedNanos;

  Sx1276Emulator(Air air, RadioWiring wiring) {
    super(air, wiring);
    powerOn();
  }

  @Override
  void powerOn() {
    Arrays.fill(registers, 0);
    Arrays.fill(fskPage, 0);
    for (int i = 0; i < DEFAULTS.length; i += 2) {
      registers[DEFAULTS[i]] = DEFAULTS[i + 1];
    }
    readyNanos = nowNanos + 5_000_000;
    awakeNanos = nowNanos;
    calibratedNanos = nowNanos;
  }

  @Override
  void execute(byte[] bytes, int length) {
    if (nowNanos - readyNanos < 0) {
      Arrays.fill(bytes, 0, length, (byte) 0);
      return;
    }
    boolean writing = bytes[0] < 0;
    int address = bytes[0] & 0x7F;
    bytes[0] = 0;
    for (int i = 1; i < length; i++) {
      int value = bytes[i] & 0xFF;
      if (address == FIFO) {
        bytes[i] = useFifo(writing, value);
      } else {
        bytes[i] = (byte) get(address);
        if (writing) {
          set(address, value);
        }
        address = (address + 1) & 0x7F;
      }
    }
  }

  private byte useFifo(boolean writing, int value) {
    boolean usable = lora() && mode() != SLEEP && nowNanos - awakeNanos >= 0;
    if (!usable || (writing && mode() != STANDBY)) {
      return 0;
    }
    int at = registers[FIFO_POINTER];
    registers[FIFO_POINTER] = (at + 1) & 0xFF;
    byte old = buffer[at];
    buffer[at] = writing ? (byte) value : old;
    return old;
  }

  private int get(int address) {
    if (!onFskPage(address)) {
      return registers[address];
    }
    boolean calibrating = address == IMAGE_CAL && nowNanos - calibratedNanos < 0;
    return fskPage[address] | (calibrating ? 0x20 : 0);
  }

  private void set(int address, int value) {
    if (onFskPage(address)) {
      fskPage[address] = address == IMAGE_CAL ? value & ~0x60 : value;
      if (address == IMAGE_CAL && (value & 0x40) != 0 && mode() == STANDBY) {
        calibratedNanos = nowNanos + 10_000_000;
        clear(RadioFault.DEAF);
      }
    } else if (address == OP_MODE) {
      setMode(value);
    } else if (address == IRQ_FLAGS) {
      registers[IRQ_FLAGS] &= ~value;
    } else if (!readOnly(address)) {
      registers[address] = value;
    }
  }

  private static boolean readOnly(int address) {
    return address == RX_CURRENT
        || (address >= RX_BYTES && address <= HOP_CHANNEL)
        || address == RX_POSITION
        || address == VERSION;
  }

  private boolean onFskPage(int address) {
    return address >= 0x0D && address <= 0x3F && (registers[OP_MODE] & 0xC0) != 0x80;
  }

  private void setMode(int value) {
    int before = mode();
    int after = value & 7;
    // The strictest reading of the datasheet: the modem changes only from sleep to sleep.
    int modem = (before == SLEEP && after == SLEEP ? value : registers[OP_MODE]) & 0x80;
    registers[OP_MODE] = modem | (value & 0x7F);
    if (after == before) {
      return;
    }
    goQuiet();
    if (before == SLEEP) {
      awakeNanos = nowNanos + 250_000;
    }
    if (after == SLEEP) {
      Arrays.fill(buffer, (byte) 0);
    } else if (lora() && after == SEND) {
      tune(station.sent);
      startSending(nowNanos + 100_000, registers[TX_BASE], registers[PAYLOAD_LENGTH], powerDbm());
    } else if (lora() && (after == RECEIVE || after == RECEIVE_ONE)) {
      tune(station.tuned);
      registers[RX_POSITION] = registers[RX_BASE];
      startListening(nowNanos + 100_000, 0);
    }
  }

  private void tune(Signal signal) {
    int word = registers[FRF] << 16 | registers[FRF + 1] << 8 | registers[FRF + 2];
    int first = registers[CONFIG_1];
    signal.frequencyHz = (word * 32_000_000L) >> 19;
    signal.modulate(registers[CONFIG_2] >> 4, (first >> 4) - 7, first >> 1 & 7);
    signal.implicitHeader = (first & 1) != 0;
    signal.crc = (registers[CONFIG_2] & 4) != 0;
    signal.lowDataRate = (registers[CONFIG_3] & 8) != 0;
    signal.invertedIq = (registers[INVERT_IQ] & 0x40) != 0;
    signal.syncWord = registers[SYNC_WORD];
  }

  private double powerDbm() {
    int config = registers[PA_CONFIG];
    int output = (config & 0x0F) + (registers[PA_DAC] == 0x87 ? 5 : 2);
    return (config & 0x80) != 0 ? output : output - WRONG_PATH_DB;
  }

  @Override
  void received(Signal signal, Damage harm, boolean crc, double rssi, double snr) {
    if (harm == Damage.HEADER || signal.length > registers[MAX_LENGTH]) {
      return;
    }
    int start = registers[RX_POSITION];
    store(signal, start, harm == Damage.PAYLOAD);
    registers[RX_CURRENT] = start;
    registers[RX_POSITION] = (start + signal.length) & 0xFF;
    registers[RX_BYTES] = signal.length;
    registers[HOP_CHANNEL] = crc ? 0x40 : 0;
    registers[SNR] = (int) Math.round(snr * 4) & 0xFF;
    registers[RSSI] = (int) Math.max(0, Math.round(rssi + 157 - Math.min(snr, 0)));
    raise(crc && harm == Damage.PAYLOAD ? 0x70 : 0x50);
    if (mode() == RECEIVE_ONE) {
      fallBack(false);
    }
  }

  @Override
  void transmitted() {
    raise(0x08);
    fallBack(false);
  }

  private void raise(int flags) {
    registers[IRQ_FLAGS] |= flags & ~registers[IRQ_MASK];
  }

  @Override
  void fallBack(boolean asleep) {
    setMode((registers[OP_MODE] & 0xF8) | (asleep ? SLEEP : STANDBY));
  }

  @Override
  boolean interrupting() {
    int mapped =
        switch (registers[DIO_MAPPING] >> 6) {
          case 0 -> 0x40;
          case 1 -> 0x08;
          default -> 0;
        };
    return (registers[IRQ_FLAGS] & mapped) != 0;
  }

  @Override
  boolean busy() {
    return false;
  }

  private boolean lora() {
    return (registers[OP_MODE] & 0x80) != 0;
  }

  private int mode() {
    return registers[OP_MODE] & 7;
  }
}
