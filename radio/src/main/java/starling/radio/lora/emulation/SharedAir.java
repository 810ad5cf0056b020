package starling.radio.lora.emulation;

import java.nio.ByteBuffer;
import java.util.Objects;
import starling.radio.Link;
import starling.radio.lora.Modulation;
import starling.radio.lora.RadioPort;
import starling.radio.lora.RadioWiring;

/**
 * One emulated chip on a channel that it shares with other processes of this host. Each process
 * announces a frame over a loopback link as it starts, and the others play it into their own {@link
 * Air}, so time on air, half duplex and collisions all still apply.
 *
 * <pre>
 * version (1)  sender (2)  start (8)  frequency (8)  level (8)
 * factor (1)  bandwidth step (1)  rate code (1)  flags (1)  sync word (1)  payload
 * </pre>
 */
public final class SharedAir implements RadioPort {
  private static final byte VERSION = 1;
  private static final int HEADER_BYTES = 32;
  private static final int ANNOUNCEMENTS_AT_ONCE = 16;
  private static final long OLDEST_NANOS = 10_000_000_000L;

  private final Link carrier;
  private final Air air;
  private final EmulatedRadio radio;
  private final Station[] others;
  private final int index;
  private final ByteBuffer datagram;

  /**
   * @param carrier reaches the other processes, and is closed with this
   * @param index this process's place among {@code nodes}
   */
  public SharedAir(Link carrier, RadioWiring wiring, int index, int nodes) {
    this.carrier = carrier;
    this.index = index;
    datagram = ByteBuffer.allocate(carrier.maxFrameBytes());
    air = new Air(nodes + 1, System::nanoTime);
    radio = air.add(wiring);
    others = new Station[nodes];
    for (int i = 0; i < nodes; i++) {
      others[i] = new Station(air);
    }
    air.observe(this::announce);
    air.feedFrom(this::takeAnnouncements);
  }

  @Override
  public boolean transfer(byte[] bytes, int length) {
    return radio.transfer(bytes, length);
  }

  @Override
  public void write(int pin, boolean high) {
    radio.write(pin, high);
  }

  @Override
  public boolean read(int pin) {
    return radio.read(pin);
  }

  @Override
  public void pause(long nanos) {
    long startNanos = System.nanoTime();
    while (System.nanoTime() - startNanos < nanos) {
      Thread.onSpinWait();
    }
  }

  private void announce(int chip, long startNanos, long airtimeNanos) {
    if (chip != radio.station.index) {
      return;
    }
    Signal signal = radio.station.sent;
    Modulation modulation = Objects.requireNonNull(signal.modulation);
    int flags =
        (signal.crc ? 1 : 0)
            | (signal.lowDataRate ? 2 : 0)
            | (signal.implicitHeader ? 4 : 0)
            | (signal.invertedIq ? 8 : 0);
    datagram.clear().put(VERSION).putShort((short) index).putLong(startNanos);
    datagram.putLong(signal.frequencyHz).putDouble(signal.levelDbm);
    datagram.put((byte) modulation.spreadingFactor()).put((byte) Air.bandwidthStep(radio.station));
    datagram.put((byte) (modulation.codingRate() - 4)).put((byte) flags);
    datagram.put((byte) signal.syncWord).put(signal.payload, 0, signal.length);
    carrier.send(startNanos, datagram.array(), datagram.position());
  }

  private void takeAnnouncements() {
    for (int i = 0; i < ANNOUNCEMENTS_AT_ONCE; i++) {
      long nowNanos = System.nanoTime();
      int length = carrier.receive(nowNanos, datagram.array());
      if (length < 0) {
        return;
      }
      boolean sized = length > HEADER_BYTES && length <= HEADER_BYTES + Modulation.MAX_BYTES;
      if (sized && datagram.clear().get() == VERSION) {
        play(nowNanos, length - HEADER_BYTES);
      }
    }
  }

  private void play(long nowNanos, int payloadBytes) {
    int sender = datagram.getShort();
    // Processes on one host share the monotonic clock. Where they do not, arrival stands in for it.
    long startNanos = datagram.getLong();
    startNanos = Math.abs(nowNanos - startNanos) < OLDEST_NANOS ? startNanos : nowNanos;
    air.endUntil(startNanos - nowNanos < 0 ? startNanos : nowNanos);
    if (sender < 0 || sender >= others.length || others[sender].sending) {
      return;
    }
    Signal signal = others[sender].sent;
    signal.frequencyHz = datagram.getLong();
    signal.levelDbm = datagram.getDouble();
    signal.modulate(datagram.get(), datagram.get(), datagram.get());
    int flags = datagram.get();
    signal.crc = (flags & 1) != 0;
    signal.lowDataRate = (flags & 2) != 0;
    signal.implicitHeader = (flags & 4) != 0;
    signal.invertedIq = (flags & 8) != 0;
    signal.syncWord = datagram.get() & 0xFF;
    signal.length = payloadBytes;
    datagram.get(signal.payload, 0, payloadBytes);
    if (signal.modulation != null) {
      air.start(others[sender], startNanos);
    }
  }

  @Override
  public void close() {
    carrier.close();
  }
}
