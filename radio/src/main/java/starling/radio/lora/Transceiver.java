package starling.radio.lora;

/**
 * What the drivers share: the bus, the pins and a fault latch. Once a fault is latched, transfers
 * do nothing until the next {@link #begin}, so a sequence needs no check after each command.
 */
abstract class Transceiver {
  /** From {@link #collect}: no packet has ended. */
  static final int NOTHING = -1;

  /** From {@link #collect}: a packet failed its CRC. */
  static final int BAD_CRC = -2;

  /** From {@link #collect}: a header was damaged or announced no CRC. */
  static final int BAD_HEADER = -3;

  static final long MILLISECOND = 1_000_000;

  /** Where {@link #setUp} starts. All three end in the same configuration routine. */
  enum Start {
    RESET,
    RECALIBRATE,
    WAKE
  }

  final RadioWiring wiring;
  final ChannelSettings tuning;

  /** The command going out and then the reply: a whole packet and the longest prefix. */
  final byte[] bytes = new byte[Modulation.MAX_BYTES + 4];

  double rssiDbm = Double.NaN;
  double snrDb = Double.NaN;

  private final RadioPort port;
  private ChipFailure fault = ChipFailure.NONE;
  private int length;

  Transceiver(RadioPort port, RadioWiring wiring, ChannelSettings tuning) {
    this.port = port;
    this.wiring = wiring;
    this.tuning = tuning;
  }

  static Transceiver of(RadioPort port, RadioWiring wiring, ChannelSettings tuning) {
    return switch (wiring.chip()) {
      case SX1276 -> new Sx1276(port, wiring, tuning);
      case SX1262 -> new Sx1262(port, wiring, tuning);
    };
  }

  final void begin(Start start) {
    fault = ChipFailure.NONE;
    drive(wiring.selectPin(), true);
    switchAntenna(false);
    rewind(start);
  }

  abstract void rewind(Start start);

  /** Runs the next stage of set-up. Returns the wait before the next, or 0 once in standby. */
  abstract long setUp(long nowNanos);

  /** Whether the chip is in a long internal operation and takes no command. */
  abstract boolean busy();

  /** Starts continuous reception, from standby. */
  abstract void listen();

  abstract void standby();

  /** Starts to send, which loses any packet that has not been collected. */
  abstract void transmit(byte[] frame, int frameLength);

  /** Whether the transmission has ended, leaving the chip in standby. */
  abstract boolean sent();

  /** Services the flags, and returns the length of the packet copied or a negative code. */
  abstract int collect(byte[] frame);

  /** Reads the settings back, latching a fault if they are lost; returns whether it listens. */
  abstract boolean stillListening();

  /** Leaves the chip drawing as little as it can. */
  abstract void sleep();

  final ChipFailure fault() {
    return fault;
  }

  final boolean ok() {
    return fault == ChipFailure.NONE;
  }

  /** Latches the first fault. */
  final void fail(ChipFailure cause) {
    if (ok()) {
      fault = cause;
    }
  }

  final boolean irq() {
    return level(wiring.irqPin());
  }

  final boolean level(int pin) {
    return pin != RadioWiring.NONE && port.read(pin);
  }

  final void drive(int pin, boolean high) {
    if (pin != RadioWiring.NONE) {
      port.write(pin, high);
    }
  }

  final void pause(long nanos) {
    port.pause(nanos);
  }

  final void switchAntenna(boolean transmitting) {
    // Off before on: both sides of the switch must never be enabled at once.
    drive(transmitting ? wiring.rxEnablePin() : wiring.txEnablePin(), false);
    drive(transmitting ? wiring.txEnablePin() : wiring.rxEnablePin(), true);
  }

  /** Begins a command. */
  final Transceiver start(int first) {
    length = 0;
    return put(first, 1);
  }

  /** Appends the low {@code count} bytes of a value, most significant first. */
  final Transceiver put(long value, int count) {
    for (int shift = 8 * (count - 1); shift >= 0; shift -= 8) {
      bytes[length++] = (byte) (value >>> shift);
    }
    return this;
  }

  final void put(byte[] data, int count) {
    System.arraycopy(data, 0, bytes, length, count);
    length += count;
  }

  /** Appends zeros, to clock a reply out. */
  final void pad(int count) {
    for (int i = 0; i < count; i++) {
      bytes[length++] = 0;
    }
  }

  /** Sends the command within one chip select. */
  final void exchange() {
    if (!ok()) {
      return;
    }
    drive(wiring.selectPin(), false);
    if (!port.transfer(bytes, length)) {
      fail(ChipFailure.BUS);
    }
    drive(wiring.selectPin(), true);
  }

  /** {@code count} bytes of the reply as an unsigned number; 0 after a fault. */
  final int reply(int offset, int count) {
    int value = 0;
    for (int i = 0; i < count && ok(); i++) {
      value = value << 8 | (bytes[offset + i] & 0xFF);
    }
    return value;
  }

  /** The synthesiser word, rounded to nearest, for steps of 32 MHz / 2^bits. */
  final long frequencyWord(int bits) {
    return ((tuning.frequencyHz() << bits) + 16_000_000) / 32_000_000;
  }
}
