package starling.radio.lora;

/** The SX1276 and RFM95 in LoRa mode on the high band, after datasheet revision 4. */
final class Sx1276 extends Transceiver {
  private static final int FIFO = 0x00;
  private static final int OP_MODE = 0x01;
  private static final int FRF = 0x06;
  private static final int PA_CONFIG = 0x09;
  private static final int OCP = 0x0B;
  private static final int LNA = 0x0C;
  private static final int FIFO_ADDR_PTR = 0x0D;
  private static final int FIFO_TX_BASE = 0x0E;
  private static final int FIFO_RX_BASE = 0x0F;
  private static final int FIFO_RX_CURRENT = 0x10;
  private static final int IRQ_MASK = 0x11;
  private static final int IRQ_FLAGS = 0x12;
  private static final int RX_BYTES = 0x13;
  private static final int PACKET_SNR = 0x19;
  private static final int PACKET_RSSI = 0x1A;
  private static final int HOP_CHANNEL = 0x1C;
  private static final int MODEM_CONFIG_1 = 0x1D;
  private static final int MODEM_CONFIG_2 = 0x1E;
  private static final int PREAMBLE = 0x20;
  private static final int PAYLOAD_LENGTH = 0x22;
  private static final int MAX_PAYLOAD_LENGTH = 0x23;
  private static final int MODEM_CONFIG_3 = 0x26;
  private static final int IF_FREQ_2 = 0x2F;
  private static final int IF_FREQ_1 = 0x30;
  private static final int DETECT_OPTIMIZE = 0x31;
  private static final int HIGH_BW_OPTIMIZE_1 = 0x36;
  private static final int SYNC_WORD = 0x39;
  private static final int HIGH_BW_OPTIMIZE_2 = 0x3A;
  private static final int FSK_IMAGE_CAL = 0x3B;
  private static final int DIO_MAPPING = 0x40;
  private static final int VERSION = 0x42;
  private static final int PA_DAC = 0x4D;

  private static final int FSK_SLEEP = 0x00;
  private static final int FSK_STANDBY = 0x01;
  private static final int SLEEP = 0x80;
  private static final int STANDBY = 0x81;
  private static final int TRANSMIT = 0x83;
  private static final int RECEIVE = 0x85;

  private static final int RX_DONE = 0x40;
  private static final int CRC_ERROR = 0x20;
  private static final int TX_DONE = 0x08;
  private static final int ALL_FLAGS = 0xFF;
  private static final int CRC_ON_PAYLOAD = 0x40;
  private static final int IMAGE_CAL_START = 0x42;
  private static final int IMAGE_CAL_RUNNING = 0x20;
  private static final int DIO0_RX_DONE = 0x00;
  private static final int DIO0_TX_DONE = 0x40;
  private static final int PRIVATE_SYNC_WORD = 0x12;
  private static final long CALIBRATION_DEADLINE_NANOS = 100 * MILLISECOND;

  private enum Stage {
    HOLD_RESET,
    RELEASE_RESET,
    LEAVE_LORA,
    CALIBRATE,
    ENTER_LORA,
    CONFIGURE,
    READY
  }

  private Stage stage = Stage.HOLD_RESET;
  private long calibrationStartNanos;

  Sx1276(RadioPort port, RadioWiring wiring, ChannelSettings tuning) {
    super(port, wiring, tuning);
  }

  @Override
  void rewind(Start start) {
    stage = start == Start.RESET ? Stage.HOLD_RESET : Stage.LEAVE_LORA;
  }

  @Override
  long setUp(long nowNanos) {
    return switch (stage) {
      case HOLD_RESET -> {
        drive(wiring.resetPin(), false);
        yield then(Stage.RELEASE_RESET, 1);
      }
      case RELEASE_RESET -> {
        drive(wiring.resetPin(), true);
        yield then(Stage.CALIBRATE, 10);
      }
      case LEAVE_LORA -> {
        write(OP_MODE, SLEEP);
        write(OP_MODE, FSK_SLEEP);
        write(OP_MODE, FSK_STANDBY);
        yield then(Stage.CALIBRATE, 1);
      }
      case CALIBRATE -> calibrate(nowNanos);
      case ENTER_LORA -> enterLora(nowNanos);
      case CONFIGURE -> {
        configure();
        yield then(Stage.READY, 1);
      }
      case READY -> 0;
    };
  }

  private long then(Stage next, long waitMillis) {
    stage = next;
    return waitMillis * MILLISECOND;
  }

  /** The calibration at power-on covers 434 MHz only, and another runs only in FSK standby. */
  private long calibrate(long nowNanos) {
    int version = read(VERSION);
    if (version < 0x11 || version > 0x13) {
      fail(version == 0x00 || version == 0xFF ? ChipFailure.NO_CHIP : ChipFailure.WRONG_CHIP);
    }
    write(PA_CONFIG, 0);
    write(FRF, frequencyWord(19), 3);
    write(FSK_IMAGE_CAL, IMAGE_CAL_START);
    calibrationStartNanos = nowNanos;
    return then(Stage.ENTER_LORA, 11);
  }

  private long enterLora(long nowNanos) {
    if ((read(FSK_IMAGE_CAL) & IMAGE_CAL_RUNNING) != 0) {
      if (nowNanos - calibrationStartNanos > CALIBRATION_DEADLINE_NANOS) {
        fail(ChipFailure.CALIBRATION);
      }
      return then(Stage.ENTER_LORA, 2);
    }
    // The modem can be changed only in sleep.
    write(OP_MODE, FSK_SLEEP);
    write(OP_MODE, SLEEP);
    return then(Stage.CONFIGURE, 10);
  }

  private void configure() {
    if (read(OP_MODE) != SLEEP) {
      fail(ChipFailure.SETTINGS_LOST);
    }
    write(FRF, frequencyWord(19), 3);
    write(FIFO_TX_BASE, 0);
    write(FIFO_RX_BASE, 0);
    write(LNA, 0x23); // Highest gain, with the high band's boost.
    write(MODEM_CONFIG_1, modemConfig1());
    write(MODEM_CONFIG_2, modemConfig2());
    write(MODEM_CONFIG_3, modemConfig3());
    write(PREAMBLE, Modulation.PREAMBLE_SYMBOLS, 2);
    write(MAX_PAYLOAD_LENGTH, Modulation.MAX_BYTES);
    write(SYNC_WORD, PRIVATE_SYNC_WORD);
    write(PA_CONFIG, paConfig());
    write(PA_DAC, highPower() ? 0x87 : 0x84);
    write(OCP, highPower() ? 0x31 : 0x2B); // 140 or 100 mA.
    applyErrata();
    write(IRQ_MASK, 0);
    write(IRQ_FLAGS, ALL_FLAGS);
    standby();
  }

  /** Errata 2.1 (sensitivity at 500 kHz) and 2.3 (spurious reception below it). */
  private void applyErrata() {
    if (tuning.modulation().bandwidthHz() == 500_000) {
      write(DETECT_OPTIMIZE, 0xC3);
      write(HIGH_BW_OPTIMIZE_1, 0x02);
      write(HIGH_BW_OPTIMIZE_2, 0x64);
    } else {
      write(DETECT_OPTIMIZE, 0x43);
      write(IF_FREQ_2, 0x40);
      write(IF_FREQ_1, 0x00);
      write(HIGH_BW_OPTIMIZE_1, 0x03);
    }
  }

  private int modemConfig1() {
    Modulation modulation = tuning.modulation();
    return (7 + modulation.bandwidthStep()) << 4 | (modulation.codingRate() - 4) << 1;
  }

  /** With the CRC on. */
  private int modemConfig2() {
    return tuning.modulation().spreadingFactor() << 4 | 0x04;
  }

  /** With automatic gain. */
  private int modemConfig3() {
    return tuning.modulation().lowDataRate() ? 0x0C : 0x04;
  }

  private boolean highPower() {
    return tuning.powerDbm() > 17;
  }

  /** On PA_BOOST: 14 dBm is 0x8C. */
  private int paConfig() {
    return 0x80 | (tuning.powerDbm() - (highPower() ? 5 : 2));
  }

  @Override
  boolean busy() {
    return false;
  }

  @Override
  void listen() {
    write(DIO_MAPPING, DIO0_RX_DONE);
    write(FIFO_ADDR_PTR, 0);
    write(IRQ_FLAGS, ALL_FLAGS);
    switchAntenna(false);
    write(OP_MODE, RECEIVE);
  }

  @Override
  void standby() {
    write(OP_MODE, STANDBY);
  }

  @Override
  void transmit(byte[] frame, int frameLength) {
    standby();
    write(DIO_MAPPING, DIO0_TX_DONE);
    write(IRQ_FLAGS, ALL_FLAGS);
    write(FIFO_ADDR_PTR, 0);
    start(0x80 | FIFO).put(frame, frameLength);
    exchange();
    write(PAYLOAD_LENGTH, frameLength);
    switchAntenna(true);
    write(OP_MODE, TRANSMIT);
  }

  @Override
  boolean sent() {
    if ((flags() & TX_DONE) == 0) {
      return false;
    }
    write(IRQ_FLAGS, TX_DONE);
    return true;
  }

  @Override
  int collect(byte[] frame) {
    int flags = flags();
    if ((flags & RX_DONE) == 0) {
      return NOTHING;
    }
    write(IRQ_FLAGS, flags);
    if ((flags & CRC_ERROR) != 0) {
      return BAD_CRC;
    }
    // The chip believes a damaged header that says there is no CRC, and then raises no error.
    if ((read(HOP_CHANNEL) & CRC_ON_PAYLOAD) == 0) {
      return ok() ? BAD_HEADER : NOTHING;
    }
    int length = read(RX_BYTES);
    // In continuous reception each packet is stored after the one before.
    write(FIFO_ADDR_PTR, read(FIFO_RX_CURRENT));
    start(FIFO).pad(length);
    exchange();
    System.arraycopy(bytes, 1, frame, 0, length);
    snrDb = (byte) read(PACKET_SNR) / 4.0;
    rssiDbm = -157 + read(PACKET_RSSI) + Math.min(snrDb, 0);
    return ok() ? length : NOTHING;
  }

  @Override
  boolean stillListening() {
    int mode = read(OP_MODE);
    if ((mode & 0xF8) != SLEEP
        || read(FRF, 4) != (int) (frequencyWord(19) << 8 | paConfig())
        || read(MODEM_CONFIG_1, 2) != (modemConfig1() << 8 | modemConfig2())
        || read(MODEM_CONFIG_3) != modemConfig3()
        || read(SYNC_WORD) != PRIVATE_SYNC_WORD
        || read(IRQ_MASK) != 0) {
      fail(ChipFailure.SETTINGS_LOST);
    }
    return mode == RECEIVE;
  }

  @Override
  void sleep() {
    write(OP_MODE, SLEEP);
  }

  /** No chip raises every flag at once, but a floating bus reads that way. */
  private int flags() {
    if (read(IRQ_FLAGS) == ALL_FLAGS) {
      fail(ChipFailure.NO_CHIP);
    }
    return reply(1, 1);
  }

  private int read(int register) {
    return read(register, 1);
  }

  private int read(int register, int count) {
    start(register).pad(count);
    exchange();
    return reply(1, count);
  }

  private void write(int register, int value) {
    write(register, value, 1);
  }

  private void write(int register, long value, int count) {
    start(0x80 | register).put(value, count).exchange();
  }
}
