package starling.radio.lora.emulation;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.LongSupplier;
import starling.radio.lora.Modulation;
import starling.radio.lora.RadioWiring;
import starling.radio.lora.emulation.Station.Damage;

/**
 * The channel between emulated chips: time on air, half duplex, range, collisions and capture. It
 * has no randomness and no thread, and catches up with its clock whenever a chip is touched. One
 * thread uses it and all its chips.
 */
public final class Air {
  /** How much stronger than another of the same spreading factor a frame must be to survive it. */
  private static final double CAPTURE_DB = 6;

  private static final double LN_10 = StrictMath.log(10);

  /** The loss between two chips unless another is set: well within range. */
  public static final double DEFAULT_LOSS_DB = 100;

  /** By bandwidth and spreading factor, for 1 % packet loss (SX1276 datasheet, high band). */
  private static final int[][] SENSITIVITY_DBM = {
    {-123, -126, -129, -132, -133, -136},
    {-120, -123, -125, -128, -130, -133},
    {-116, -119, -122, -125, -128, -130}
  };

  /** How far a frame (row) must be above an interferer of another factor (column), as in ns-3. */
  private static final int[][] ISOLATION_DB = {
    {0, -16, -18, -19, -19, -20},
    {-24, 0, -20, -22, -22, -22},
    {-27, -27, 0, -23, -25, -25},
    {-30, -30, -30, 0, -26, -28},
    {-33, -33, -33, -33, 0, -29},
    {-36, -36, -36, -36, -36, 0}
  };

  /** Thermal noise with a 6 dB noise figure, by bandwidth. */
  private static final int[] NOISE_DBM = {-117, -114, -111};

  /** Told of each frame as it starts. */
  public interface Observer {
    /** {@code chip} counts from 0, in the order in which the chips were added. */
    void sent(int chip, long startNanos, long airtimeNanos);
  }

  private final LongSupplier clock;
  private final Station[] stations;
  private final double[][] lossDb;
  private int size;
  private Observer observer = (chip, startNanos, airtimeNanos) -> {};
  private Runnable feed = () -> {};
  private int onAir;
  private long nextEndNanos;
  private long framesSent;
  private long framesCollided;

  /**
   * @param capacity the most chips that will be added
   * @param clock true time in nanoseconds, simulated or real
   */
  public Air(int capacity, LongSupplier clock) {
    this.clock = clock;
    stations = new Station[capacity];
    lossDb = new double[capacity][capacity];
    for (double[] row : lossDb) {
      Arrays.fill(row, DEFAULT_LOSS_DB);
    }
  }

  /** The weakest signal that a chip can decode. */
  public static int sensitivityDbm(Modulation modulation) {
    return SENSITIVITY_DBM[modulation.bandwidthHz() / 250_000][modulation.spreadingFactor() - 7];
  }

  /** Adds a board, just powered on, that is really wired as {@code wiring} says. */
  public EmulatedRadio add(RadioWiring wiring) {
    return switch (wiring.chip()) {
      case SX1276 -> new Sx1276Emulator(this, wiring);
      case SX1262 -> new Sx1262Emulator(this, wiring);
    };
  }

  /** Sets the path loss between two chips, both ways. */
  public void setLoss(int first, int second, double decibels) {
    lossDb[first][second] = decibels;
    lossDb[second][first] = decibels;
  }

  /** Sets the one observer. */
  public void observe(Observer observer) {
    this.observer = observer;
  }

  /** When the next frame ends and interrupt pins may rise; {@link Long#MAX_VALUE} if none is on. */
  public long nextEventNanos() {
    catchUp();
    return onAir == 0 ? Long.MAX_VALUE : nextEndNanos;
  }

  /** The frames that have started. */
  public long framesSent() {
    return framesSent;
  }

  /** The frames that a chip in range lost to another frame, its own included. */
  public long framesCollided() {
    catchUp();
    return framesCollided;
  }

  int capacity() {
    return stations.length;
  }

  int join(Station station) {
    if (size == stations.length) {
      throw new IllegalStateException("this channel has room for " + size + " chips");
    }
    stations[size] = station;
    return size++;
  }

  /** Sets what brings in frames from outside before the channel catches up. */
  void feedFrom(Runnable feed) {
    this.feed = feed;
  }

  /** Ends the frames that are over, and returns the time. */
  long catchUp() {
    feed.run();
    long nowNanos = clock.getAsLong();
    endUntil(nowNanos);
    return nowNanos;
  }

  void endUntil(long nanos) {
    while (onAir > 0 && nanos - nextEndNanos >= 0) {
      for (int i = 0; i < size; i++) {
        if (stations[i].sending && stations[i].endNanos == nextEndNanos) {
          end(stations[i]);
          break;
        }
      }
    }
  }

  /** Puts {@code from.sent} on the air. */
  void start(Station from, long startNanos) {
    Modulation modulation = modulation(from);
    long airtimeNanos = modulation.airtimeNanos(from.sent.length);
    from.startNanos = startNanos;
    from.endNanos = startNanos + airtimeNanos;
    from.lockNanos = startNanos + (Modulation.PREAMBLE_SYMBOLS - 5) * modulation.symbolNanos();
    from.headerEndNanos =
        startNanos + (4 * (Modulation.PREAMBLE_SYMBOLS + 8) + 17) * modulation.symbolNanos() / 4;
    Arrays.fill(from.damage, Damage.NONE);
    Arrays.fill(from.interferenceMilliwatts, 0);
    for (int i = 0; i < size; i++) {
      if (stations[i].sending) {
        disturb(from, stations[i]);
        disturb(stations[i], from);
      }
    }
    from.sending = true;
    framesSent++;
    findNextEnd();
    observer.sent(from.index, startNanos, airtimeNanos);
  }

  /** Takes a frame off the air; cut short, it reaches nobody. */
  void stop(Station from) {
    from.sending = false;
    findNextEnd();
  }

  private void disturb(Station victim, Station other) {
    if (other.endNanos - victim.lockNanos <= 0 || victim.endNanos - other.startNanos <= 0) {
      return;
    }
    victim.damage[other.index] = Damage.LOST;
    Modulation wanted = modulation(victim);
    Modulation unwanted = modulation(other);
    long apartHz = Math.abs(victim.sent.frequencyHz - other.sent.frequencyHz);
    if (2 * apartHz >= wanted.bandwidthHz() + unwanted.bandwidthHz()) {
      return;
    }
    int row = wanted.spreadingFactor() - 7;
    int column = unwanted.spreadingFactor() - 7;
    double neededDb = row == column ? CAPTURE_DB : ISOLATION_DB[row][column];
    Damage harm = other.startNanos - victim.headerEndNanos < 0 ? Damage.HEADER : Damage.PAYLOAD;
    for (int to = 0; to < size; to++) {
      victim.interferenceMilliwatts[to] += milliwatts(levelDbm(other, to) + neededDb);
      if (other.lockNanos - victim.startNanos <= 0 && lockedOn(stations[to], other)) {
        // A radio decodes one frame at a time, so even a stronger one that comes later is lost.
        victim.damage[to] = Damage.LOST;
      } else if (victim.interferenceMilliwatts[to] > milliwatts(levelDbm(victim, to))
          && harm.compareTo(victim.damage[to]) > 0) {
        victim.damage[to] = harm;
      }
    }
  }

  private void end(Station from) {
    stop(from);
    boolean collided = false;
    for (int to = 0; to < size; to++) {
      Station receiver = stations[to];
      if (to == from.index || !inRange(receiver, from)) {
        continue;
      }
      Damage harm = from.damage[to];
      collided |= harm != Damage.NONE;
      if (harm != Damage.LOST && lockedOn(receiver, from)) {
        boolean garbled = receiver.tuned.lowDataRate != from.sent.lowDataRate;
        double rssiDbm = levelDbm(from, to);
        double snrDb = Math.min(rssiDbm - NOISE_DBM[bandwidthStep(from)], 12);
        receiver.arrived(
            from.sent, garbled && harm == Damage.NONE ? Damage.PAYLOAD : harm, rssiDbm, snrDb);
      }
    }
    framesCollided += collided ? 1 : 0;
    from.finished();
  }

  private boolean lockedOn(Station receiver, Station from) {
    return receiver.listening
        && receiver.listeningSinceNanos - from.lockNanos <= 0
        && inRange(receiver, from);
  }

  private boolean inRange(Station receiver, Station from) {
    return receiver.tuned.matches(from.sent)
        && levelDbm(from, receiver.index) >= sensitivityDbm(modulation(from));
  }

  private double levelDbm(Station from, int to) {
    return from.sent.levelDbm - lossDb[from.index][to] + stations[to].tuned.levelDbm;
  }

  private void findNextEnd() {
    onAir = 0;
    for (int i = 0; i < size; i++) {
      Station station = stations[i];
      if (station.sending && (onAir++ == 0 || station.endNanos - nextEndNanos < 0)) {
        nextEndNanos = station.endNanos;
      }
    }
  }

  private static Modulation modulation(Station from) {
    return Objects.requireNonNull(from.sent.modulation);
  }

  static int bandwidthStep(Station from) {
    return modulation(from).bandwidthHz() / 250_000;
  }

  private static double milliwatts(double dbm) {
    // StrictMath.pow allocates.
    return StrictMath.exp(dbm / 10 * LN_10);
  }
}
