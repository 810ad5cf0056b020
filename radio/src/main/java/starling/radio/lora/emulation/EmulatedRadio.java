package starling.radio.lora.emulation;

import java.util.Arrays;
import starling.radio.lora.RadioPort;
import starling.radio.lora.RadioWiring;

/**
 * A radio board on an {@link Air}. It knows how it is really wired, so a host that drives the wrong
 * pins gets what it would get from the board: no answer, or almost no signal.
 */
public abstract sealed class EmulatedRadio implements RadioPort
    permits Sx1276Emulator, Sx1262Emulator {
  /** What an antenna switch in the wrong position, or the wrong amplifier, takes off a signal. */
  static final double WRONG_PATH_DB = 70;

  private static final int PINS = 64;
  private static final long SHORTEST_RESET_NANOS = 100_000;

  final RadioWiring wiring;
  final Station station;
  final byte[] buffer = new byte[256];

  /** The chip's time: the channel's, plus pauses that a simulated clock does not see. */
  long nowNanos;

  private final boolean[] high = new boolean[PINS];
  private final boolean[] faults = new boolean[RadioFault.values().length];
  private long resetNanos;

  EmulatedRadio(Air air, RadioWiring wiring) {
    this.wiring = wiring;
    station = new Antenna(air);
    nowNanos = air.catchUp();
    // Both have pull-up resistors.
    high[wiring.resetPin()] = true;
    if (wiring.selectPin() != RadioWiring.NONE) {
      high[wiring.selectPin()] = true;
    }
  }

  /** How the board is really wired. */
  public final RadioWiring wiring() {
    return wiring;
  }

  /** Makes something go wrong. */
  public final void inject(RadioFault fault) {
    catchUp();
    switch (fault) {
      case BROWN_OUT -> restart();
      case LEAVES_RECEIVE -> fallBack(false);
      case FALLS_ASLEEP -> fallBack(true);
      default -> faults[fault.ordinal()] = true;
    }
  }

  /** Ends a lasting fault. */
  public final void clear(RadioFault fault) {
    faults[fault.ordinal()] = false;
  }

  @Override
  public final boolean transfer(byte[] bytes, int length) {
    catchUp();
    boolean selected = wiring.selectPin() == RadioWiring.NONE || !high[wiring.selectPin()];
    if (has(RadioFault.BUS_ERRORS)) {
      return false;
    } else if (has(RadioFault.UNPLUGGED) || !selected || !high[wiring.resetPin()]) {
      Arrays.fill(bytes, 0, length, (byte) 0xFF);
    } else if (length > 0) {
      execute(bytes, length);
    }
    return true;
  }

  @Override
  public final void write(int pin, boolean level) {
    if (high[pin] == level) {
      return;
    }
    high[pin] = level;
    if (pin == wiring.resetPin()) {
      catchUp();
      if (!level) {
        resetNanos = nowNanos;
        fallBack(false);
      } else if (nowNanos - resetNanos >= SHORTEST_RESET_NANOS) {
        restart();
      }
    }
  }

  @Override
  public final boolean read(int pin) {
    catchUp();
    if (has(RadioFault.UNPLUGGED)) {
      return false;
    } else if (pin == wiring.irqPin()) {
      return has(RadioFault.IRQ_STUCK_HIGH) || (interrupting() && !has(RadioFault.IRQ_DEAD));
    }
    return pin == wiring.busyPin() && busy();
  }

  @Override
  public final void pause(long nanos) {
    catchUp();
    nowNanos += nanos;
  }

  /** Takes one chip-select frame and overwrites it with the reply. */
  abstract void execute(byte[] bytes, int length);

  /** Returns every register to its default. */
  abstract void powerOn();

  /** Goes to standby or to sleep. */
  abstract void fallBack(boolean asleep);

  abstract boolean interrupting();

  abstract boolean busy();

  abstract void received(Signal signal, Station.Damage harm, boolean crc, double rssi, double snr);

  abstract void transmitted();

  final boolean has(RadioFault fault) {
    return faults[fault.ordinal()];
  }

  /** Stops sending and listening. */
  final void goQuiet() {
    station.listening = false;
    if (station.sending) {
      station.air.stop(station);
    }
  }

  final void startListening(long atNanos, double lossDb) {
    station.tuned.levelDbm = -lossDb - switchLossDb(false);
    station.listening = true;
    station.listeningSinceNanos = atNanos;
  }

  /** Sends {@code length} bytes of the buffer, as {@code station.sent} is tuned. */
  final void startSending(long atNanos, int offset, int length, double powerDbm) {
    Signal signal = station.sent;
    if (signal.modulation == null || length == 0 || has(RadioFault.SEND_HANGS)) {
      return;
    }
    for (int i = 0; i < length; i++) {
      signal.payload[i] = buffer[(offset + i) & 0xFF];
    }
    signal.length = length;
    signal.levelDbm = powerDbm - switchLossDb(true);
    station.air.start(station, atNanos);
  }

  /** Stores a packet from {@code offset}, wrapping at the buffer's end. Bad packets arrive too. */
  final void store(Signal signal, int offset, boolean corrupt) {
    for (int i = 0; i < signal.length; i++) {
      buffer[(offset + i) & 0xFF] = signal.payload[i];
    }
    if (corrupt) {
      buffer[(offset + signal.length / 2) & 0xFF] ^= 0x55;
    }
  }

  private double switchLossDb(boolean sending) {
    boolean wrong =
        (wiring.txEnablePin() != RadioWiring.NONE && high[wiring.txEnablePin()] != sending)
            || (wiring.rxEnablePin() != RadioWiring.NONE && high[wiring.rxEnablePin()] == sending);
    return wrong ? WRONG_PATH_DB : 0;
  }

  private void restart() {
    goQuiet();
    clear(RadioFault.DEAF);
    clear(RadioFault.BUSY_STUCK);
    clear(RadioFault.SEND_HANGS);
    powerOn();
  }

  private void catchUp() {
    long channelNanos = station.air.catchUp();
    if (channelNanos - nowNanos > 0) {
      nowNanos = channelNanos;
    }
  }

  private final class Antenna extends Station {
    Antenna(Air air) {
      super(air);
    }

    @Override
    void arrived(Signal signal, Damage harm, double rssiDbm, double snrDb) {
      if (has(RadioFault.DEAF) || has(RadioFault.UNPLUGGED)) {
        return;
      }
      if (has(RadioFault.HEADER_LOSES_CRC)) {
        clear(RadioFault.HEADER_LOSES_CRC);
        received(signal, Damage.PAYLOAD, false, rssiDbm, snrDb);
      } else {
        received(signal, harm, signal.crc, rssiDbm, snrDb);
      }
    }

    @Override
    void finished() {
      transmitted();
    }
  }
}
