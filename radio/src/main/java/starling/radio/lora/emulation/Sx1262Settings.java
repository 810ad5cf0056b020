package starling.radio.lora.emulation;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** What an SX1262 has been told, and forgets at a reset or in cold sleep. */
final class Sx1262Settings {
  static final int IQ_POLARITY = 0x0736;
  static final int SYNC_WORD = 0x0740;
  static final int HEADER_CRC = 0x076B;
  static final int TX_MODULATION = 0x0889;
  static final int RX_GAIN = 0x08AC;
  static final int TX_CLAMP = 0x08D8;
  static final int CURRENT_LIMIT = 0x08E7;

  private static final byte[] IDENTITY = "SX1261 V2D 2D02".getBytes(StandardCharsets.US_ASCII);

  final byte[] registers = new byte[0x1000];
  boolean lora;
  long frequencyWord;
  long modulation;
  long packet;
  int imageRange;
  int powerDbm;
  boolean amplifierChosen;
  boolean dio2Switch;
  int tcxoCode;
  long tcxoDelayNanos;
  int txBase;
  int rxBase;
  int enabledFlags;
  int dio1Flags;

  void reset() {
    Arrays.fill(registers, (byte) 0);
    System.arraycopy(IDENTITY, 0, registers, 0x0320, IDENTITY.length);
    registers[IQ_POLARITY] = 0x0D;
    registers[SYNC_WORD] = 0x14;
    registers[SYNC_WORD + 1] = 0x24;
    registers[TX_CLAMP] = (byte) 0xC8;
    registers[CURRENT_LIMIT] = 0x18;
    forgetInWarmSleep();
    choosePacketType(false);
    frequencyWord = 0;
    imageRange = 0xE1E9;
    powerDbm = 0;
    amplifierChosen = false;
    dio2Switch = false;
    tcxoCode = -1;
    tcxoDelayNanos = 0;
    txBase = 0;
    rxBase = 0;
    enabledFlags = 0;
    dio1Flags = 0;
  }

  void forgetInWarmSleep() {
    registers[RX_GAIN] = (byte) 0x94;
    registers[TX_MODULATION] = 0x01;
  }

  void choosePacketType(boolean isLora) {
    lora = isLora;
    modulation = 0;
    packet = 0;
  }

  private long frequencyHz() {
    return (frequencyWord * 32_000_000) >> 25;
  }

  int packetLength() {
    return (int) (packet >> 16 & 0xFF);
  }

  void tune(Signal signal) {
    signal.frequencyHz = frequencyHz();
    int factor = lora ? (int) (modulation >> 24) : 0;
    signal.modulate(factor, (int) (modulation >> 16 & 0xFF) - 4, (int) (modulation >> 8 & 0xFF));
    signal.lowDataRate = (modulation & 1) != 0;
    signal.implicitHeader = (packet >> 24 & 1) != 0;
    signal.crc = (packet >> 8 & 1) != 0;
    signal.invertedIq = (packet & 1) != 0;
    signal.syncWord = (registers[SYNC_WORD] & 0xF0) | (registers[SYNC_WORD + 1] & 0xF0) >> 4;
  }

  /** Whether the image calibration, in steps of 4 MHz, spans the frequency. */
  boolean imageCalibrated() {
    long steps = frequencyHz() / 4_000_000;
    return steps >= imageRange >> 8 && steps <= (imageRange & 0xFF);
  }

  /** Whether erratum 15.2 has been applied. */
  boolean clampRaised() {
    return (registers[TX_CLAMP] & 0x1E) == 0x1E;
  }
}
