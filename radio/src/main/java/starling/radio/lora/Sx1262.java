package starling.radio.lora;

/** The SX1262 in LoRa mode, after datasheet revision 2.1. */
final class Sx1262 extends Transceiver {
  private static final int CLEAR_IRQ_STATUS = 0x02;
  private static final int CLEAR_DEVICE_ERRORS = 0x07;
  private static final int SET_DIO_IRQ_PARAMS = 0x08;
  private static final int WRITE_REGISTER = 0x0D;
  private static final int WRITE_BUFFER = 0x0E;
  private static final int GET_PACKET_TYPE = 0x11;
  private static final int GET_IRQ_STATUS = 0x12;
  private static final int GET_RX_BUFFER_STATUS = 0x13;
  private static final int GET_PACKET_STATUS = 0x14;
  private static final int GET_DEVICE_ERRORS = 0x17;
  private static final int READ_REGISTER = 0x1D;
  private static final int READ_BUFFER = 0x1E;
  private static final int SET_STANDBY = 0x80;
  private static final int SET_RX = 0x82;
  private static final int SET_TX = 0x83;
  private static final int SET_SLEEP = 0x84;
  private static final int SET_RF_FREQUENCY = 0x86;
  private static final int CALIBRATE = 0x89;
  private static final int SET_PACKET_TYPE = 0x8A;
  private static final int SET_MODULATION_PARAMS = 0x8B;
  private static final int SET_PACKET_PARAMS = 0x8C;
  private static final int SET_TX_PARAMS = 0x8E;
  private static final int SET_BUFFER_BASE = 0x8F;
  private static final int SET_PA_CONFIG = 0x95;
  private static final int SET_REGULATOR_MODE = 0x96;
  private static final int SET_DIO3_AS_TCXO = 0x97;
  private static final int CALIBRATE_IMAGE = 0x98;
  private static final int SET_DIO2_AS_SWITCH = 0x9D;
  private static final int GET_STATUS = 0xC0;

  private static final int IDENTITY = 0x0320;
  private static final int IQ_POLARITY = 0x0736;
  private static final int SYNC_WORD = 0x0740;
  private static final int HEADER_CRC = 0x076B;
  private static final int TX_MODULATION = 0x0889;
  private static final int RX_GAIN = 0x08AC;
  private static final int TX_CLAMP = 0x08D8;

  private static final int TX_DONE = 0x0001;
  private static final int RX_DONE = 0x0002;
  private static final int HEADER_ERROR = 0x0020;
  private static final int CRC_ERROR = 0x0040;
  private static final int TIMEOUT = 0x0200;
  private static final int ENABLED_FLAGS = 0x0277;
  private static final int ALL_FLAGS = 0x43FF;

  private static final int MODE_STANDBY = 2;
  private static final int MODE_RECEIVE = 5;
  private static final int LORA = 0x01;
  private static final int WARM_SLEEP = 0x04;
  private static final int BOOSTED_GAIN = 0x96;
  private static final int OSCILLATOR_ERROR = 0x20;
  private static final int TICKS_PER_MILLISECOND = 64;

  /** A real SX1262 calls itself an SX1261, so only this much is compared. */
  private static final String FAMILY = "SX126";

  /** Ordinary commands keep the chip busy for microseconds; longer waits go through the poll. */
  private static final int BUSY_SPIN_MICROS = 1000;

  private static final long BUSY_DEADLINE_NANOS = 110 * MILLISECOND;
  private static final long STANDBY_DEADLINE_NANOS = 1000 * MILLISECOND;

  private enum Stage {
    HOLD_RESET,
    RELEASE_RESET,
    SLEEP,
    WAKE,
    STANDBY,
    CALIBRATE_IMAGE,
    CONFIGURE,
    READY
  }

  private Stage stage = Stage.HOLD_RESET;
  private long stageStartNanos;

  Sx1262(RadioPort port, RadioWiring wiring, ChannelSettings tuning) {
    super(port, wiring, tuning);
  }

  @Override
  void rewind(Start start) {
    stage =
        switch (start) {
          case RESET -> Stage.HOLD_RESET;
          case RECALIBRATE -> Stage.SLEEP;
          case WAKE -> Stage.WAKE;
        };
  }

  @Override
  long setUp(long nowNanos) {
    if (stage.compareTo(Stage.WAKE) > 0 && busy()) {
      if (nowNanos - stageStartNanos > BUSY_DEADLINE_NANOS) {
        fail(ChipFailure.BUSY);
      }
      return MILLISECOND;
    }
    return switch (stage) {
      case HOLD_RESET -> {
        drive(wiring.resetPin(), false);
        yield then(nowNanos, Stage.RELEASE_RESET, 1);
      }
      case RELEASE_RESET -> {
        drive(wiring.resetPin(), true);
        yield then(nowNanos, Stage.STANDBY, 5);
      }
      case SLEEP -> {
        sleep();
        yield then(nowNanos, Stage.WAKE, 1);
      }
      case WAKE -> {
        // BUSY is high throughout sleep, so this alone does not wait for it.
        start(GET_STATUS).put(0, 1).exchange();
        yield then(nowNanos, Stage.STANDBY, 1);
      }
      case STANDBY -> reachStandby(nowNanos) ? calibrate(nowNanos) : 10 * MILLISECOND;
      case CALIBRATE_IMAGE -> calibrateImage(nowNanos);
      case CONFIGURE -> {
        configure();
        yield then(nowNanos, Stage.READY, 1);
      }
      case READY -> 0;
    };
  }

  private long then(long nowNanos, Stage next, long waitMillis) {
    stage = next;
    stageStartNanos = nowNanos;
    return waitMillis * MILLISECOND;
  }

  /** The first commands after a reset can be refused, so this is repeated. */
  private boolean reachStandby(long nowNanos) {
    standby();
    query(GET_STATUS, 0, 0, 1);
    boolean reached = mode() == MODE_STANDBY;
    if (!reached && nowNanos - stageStartNanos > STANDBY_DEADLINE_NANOS) {
      fail(ChipFailure.NO_CHIP);
    }
    return reached;
  }

  private long calibrate(long nowNanos) {
    query(READ_REGISTER, IDENTITY, 2, 1 + FAMILY.length());
    for (int i = 0; i < FAMILY.length(); i++) {
      if (reply(4 + i, 1) != FAMILY.charAt(i)) {
        fail(ChipFailure.WRONG_CHIP);
      }
    }
    if (wiring.tcxoMillivolts() != 0) {
      command(SET_DIO3_AS_TCXO, (long) tcxoCode() << 24 | 5 * TICKS_PER_MILLISECOND, 4);
    }
    command(CLEAR_DEVICE_ERRORS, 0, 2);
    // The linear regulator works on every board; the DC-DC converter needs an inductor.
    command(SET_REGULATOR_MODE, 0, 1);
    command(CALIBRATE, 0x7F, 1);
    return then(nowNanos, Stage.CALIBRATE_IMAGE, 4);
  }

  private int tcxoCode() {
    int code = 0;
    while (RadioWiring.TCXO_MILLIVOLTS.get(code) != wiring.tcxoMillivolts()) {
      code++;
    }
    return code;
  }

  private long calibrateImage(long nowNanos) {
    checkDeviceErrors();
    if (wiring.dio2Switch()) {
      command(SET_DIO2_AS_SWITCH, 1, 1);
    }
    command(SET_PACKET_TYPE, LORA, 1);
    command(CALIBRATE_IMAGE, tuning.frequencyHz() < 900_000_000 ? 0xD7DB : 0xE1E9, 2);
    return then(nowNanos, Stage.CONFIGURE, 4);
  }

  private void configure() {
    Modulation modulation = tuning.modulation();
    command(SET_RF_FREQUENCY, frequencyWord(25), 4);
    // The reset default is the SX1261's amplifier. This is the SX1262's, at its highest safe drive.
    command(SET_PA_CONFIG, 0x04070001, 4);
    // Erratum 15.2: without it a mismatched antenna costs 5 dB.
    writeRegister(TX_CLAMP, readRegister(TX_CLAMP) | 0x1E);
    command(SET_TX_PARAMS, (tuning.powerDbm() & 0xFF) << 8 | 0x04, 2); // A ramp of 200 us.
    command(
        SET_MODULATION_PARAMS,
        modulation.spreadingFactor() << 24
            | (4 + modulation.bandwidthStep()) << 16
            | (modulation.codingRate() - 4) << 8
            | (modulation.lowDataRate() ? 1 : 0),
        4);
    applyModulationErratum();
    setPacketLength(Modulation.MAX_BYTES);
    command(SET_BUFFER_BASE, 0, 2);
    command(WRITE_REGISTER, SYNC_WORD << 16 | 0x1424, 4); // The SX1276's 0x12.
    writeRegister(RX_GAIN, BOOSTED_GAIN);
    long onDio1 = TX_DONE | RX_DONE | HEADER_ERROR | TIMEOUT;
    command(SET_DIO_IRQ_PARAMS, (long) ENABLED_FLAGS << 48 | onDio1 << 32, 8);
    command(CLEAR_IRQ_STATUS, ALL_FLAGS, 2);
  }

  /** Erratum 15.1: modulation quality at 500 kHz. */
  private void applyModulationErratum() {
    int others = readRegister(TX_MODULATION) & ~0x04;
    boolean wide = tuning.modulation().bandwidthHz() == 500_000;
    writeRegister(TX_MODULATION, wide ? others : others | 0x04);
  }

  /** With an explicit header, a CRC and standard IQ, for which erratum 15.4 wants bit 2 set. */
  private void setPacketLength(int length) {
    command(SET_PACKET_PARAMS, (long) Modulation.PREAMBLE_SYMBOLS << 32 | length << 16 | 0x0100, 6);
    writeRegister(IQ_POLARITY, readRegister(IQ_POLARITY) | 0x04);
  }

  @Override
  boolean busy() {
    return level(wiring.busyPin());
  }

  @Override
  void listen() {
    // The length just sent would otherwise be the longest accepted.
    setPacketLength(Modulation.MAX_BYTES);
    command(SET_BUFFER_BASE, 0, 2);
    command(CLEAR_IRQ_STATUS, ALL_FLAGS, 2);
    switchAntenna(false);
    command(SET_RX, 0xFFFFFF, 3); // Continuous, so no timer is left to fire during a later send.
  }

  @Override
  void standby() {
    command(SET_STANDBY, 0, 1);
  }

  @Override
  void transmit(byte[] frame, int frameLength) {
    standby();
    command(SET_BUFFER_BASE, 0, 2);
    awaitReady();
    start(WRITE_BUFFER).put(0, 1).put(frame, frameLength);
    finishWrite();
    setPacketLength(frameLength);
    applyModulationErratum();
    command(CLEAR_IRQ_STATUS, ALL_FLAGS, 2);
    switchAntenna(true);
    long tenths = tuning.modulation().airtimeNanos(frameLength) / (100 * MILLISECOND) + 2;
    command(SET_TX, tenths * 100 * TICKS_PER_MILLISECOND, 3);
  }

  @Override
  boolean sent() {
    int flags = takeFlags();
    if ((flags & TIMEOUT) != 0) {
      fail(ChipFailure.SEND_TIMEOUT);
    }
    return (flags & TX_DONE) != 0;
  }

  @Override
  int collect(byte[] frame) {
    int flags = takeFlags();
    if ((flags & RX_DONE) == 0) {
      return (flags & HEADER_ERROR) != 0 ? BAD_HEADER : NOTHING;
    }
    // A header error beside RxDone belongs to an earlier packet, and does not condemn this one.
    if ((flags & CRC_ERROR) != 0) {
      return BAD_CRC;
    }
    if ((readRegister(HEADER_CRC) & 0x10) == 0) {
      return ok() ? BAD_HEADER : NOTHING;
    }
    query(GET_RX_BUFFER_STATUS, 0, 0, 3);
    int length = reply(2, 1);
    query(READ_BUFFER, reply(3, 1), 1, 1 + length);
    System.arraycopy(bytes, 3, frame, 0, length);
    query(GET_PACKET_STATUS, 0, 0, 4);
    rssiDbm = -reply(2, 1) / 2.0;
    snrDb = (byte) reply(3, 1) / 4.0;
    return ok() ? length : NOTHING;
  }

  @Override
  boolean stillListening() {
    query(GET_PACKET_TYPE, 0, 0, 2);
    boolean listening = mode() == MODE_RECEIVE;
    if (reply(2, 1) != LORA || readRegister(RX_GAIN) != BOOSTED_GAIN) {
      fail(ChipFailure.SETTINGS_LOST);
    }
    checkDeviceErrors();
    return listening;
  }

  @Override
  void sleep() {
    standby();
    command(SET_SLEEP, WARM_SLEEP, 1);
  }

  private void checkDeviceErrors() {
    query(GET_DEVICE_ERRORS, 0, 0, 3);
    int errors = reply(2, 2);
    if (errors != 0) {
      fail((errors & OSCILLATOR_ERROR) != 0 ? ChipFailure.OSCILLATOR : ChipFailure.CALIBRATION);
    }
  }

  /** Reads the flags and clears exactly those, so that one raised in between is kept. */
  private int takeFlags() {
    query(GET_IRQ_STATUS, 0, 0, 3);
    if (mode() < MODE_STANDBY || mode() > 6) {
      fail(ChipFailure.NO_CHIP);
    }
    int flags = reply(2, 2);
    if (flags != 0) {
      command(CLEAR_IRQ_STATUS, flags, 2);
    }
    return flags;
  }

  /** From the status byte of the last reply. */
  private int mode() {
    return reply(1, 1) >> 4 & 7;
  }

  private int readRegister(int address) {
    query(READ_REGISTER, address, 2, 2);
    return reply(4, 1);
  }

  private void writeRegister(int address, int value) {
    command(WRITE_REGISTER, address << 8 | value, 3);
  }

  private void query(int opcode, int argument, int argumentBytes, int replyBytes) {
    awaitReady();
    start(opcode).put(argument, argumentBytes).pad(replyBytes);
    exchange();
  }

  private void command(int opcode, long arguments, int count) {
    awaitReady();
    start(opcode).put(arguments, count);
    finishWrite();
  }

  /** BUSY rises up to 600 ns after a write, and a command sent in between is lost. */
  private void finishWrite() {
    exchange();
    pause(1000);
  }

  private void awaitReady() {
    for (int micros = 0; ok() && busy(); micros += 20) {
      if (micros >= BUSY_SPIN_MICROS) {
        fail(ChipFailure.BUSY);
      }
      pause(20_000);
    }
  }
}
