package starling.radio.lora;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import starling.radio.lora.emulation.Air;
import starling.radio.lora.emulation.EmulatedRadio;

/** Bare drivers on an emulated channel, with a tap on each bus. */
final class Bench {
  static final long MILLISECOND = 1_000_000;
  static final Modulation SF7 = new Modulation(7, 125_000, 5);
  static final ChannelSettings EU = new ChannelSettings(Region.EU868, 868_100_000, SF7, 14, 2);
  static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  long nowNanos;
  final Air air = new Air(4, () -> nowNanos);

  /** A driver and its chip. */
  final class Board implements RadioPort {
    final EmulatedRadio chip;
    final Transceiver driver;
    private final List<String> sent = new ArrayList<>();

    Board(RadioWiring real, RadioWiring believed, ChannelSettings tuning) {
      chip = air.add(real);
      driver = Transceiver.of(this, believed, tuning);
    }

    Board setUp() {
      driver.begin(Transceiver.Start.RESET);
      for (long wait; (wait = driver.setUp(nowNanos)) > 0 && driver.ok(); ) {
        nowNanos += wait;
      }
      return this;
    }

    Board listen() {
      driver.listen();
      nowNanos += 6 * MILLISECOND;
      return this;
    }

    void transmit(byte[] frame) {
      driver.transmit(frame, frame.length);
    }

    /** The packet that has arrived, or null. */
    byte[] packet() {
      byte[] frame = new byte[255];
      int length = driver.collect(frame);
      return length < 0 ? null : Arrays.copyOf(frame, length);
    }

    int collect() {
      return driver.collect(new byte[255]);
    }

    /** Sends commands past the driver, a millisecond apart, and returns the last reply. */
    String raw(String... commands) {
      String reply = "";
      for (String command : commands) {
        nowNanos += MILLISECOND;
        reply = rawNow(command);
      }
      nowNanos += MILLISECOND;
      return reply;
    }

    String rawNow(String command) {
      byte[] bytes = HEX.parseHex(command);
      driver.drive(chip.wiring().selectPin(), false);
      chip.transfer(bytes, bytes.length);
      driver.drive(chip.wiring().selectPin(), true);
      return HEX.formatHex(bytes);
    }

    /** The commands since the last call. */
    String traffic() {
      String all = String.join(", ", sent);
      sent.clear();
      return all;
    }

    @Override
    public boolean transfer(byte[] bytes, int length) {
      sent.add(HEX.formatHex(bytes, 0, length));
      return chip.transfer(bytes, length);
    }

    @Override
    public void write(int pin, boolean high) {
      chip.write(pin, high);
    }

    @Override
    public boolean read(int pin) {
      return chip.read(pin);
    }

    @Override
    public void pause(long nanos) {
      chip.pause(nanos);
    }
  }

  Board board(Hat hat) {
    return board(hat, EU);
  }

  Board board(Hat hat, ChannelSettings tuning) {
    return board(hat.wiring(), hat.wiring(), tuning);
  }

  Board board(RadioWiring real, RadioWiring believed, ChannelSettings tuning) {
    return new Board(real, believed, tuning).setUp();
  }

  /** Sends a frame and lets it end. */
  void send(Board from, byte[] frame) {
    from.transmit(frame);
    nowNanos += from.driver.tuning.modulation().airtimeNanos(frame.length) + 10 * MILLISECOND;
  }

  static byte[] frame(int length, int first) {
    byte[] frame = new byte[length];
    for (int i = 0; i < length; i++) {
      frame[i] = (byte) (first + i);
    }
    return frame;
  }
}
