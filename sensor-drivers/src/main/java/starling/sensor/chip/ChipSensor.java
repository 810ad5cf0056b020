package starling.sensor.chip;

import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;
import starling.sensor.Health;
import starling.sensor.Sample;
import starling.sensor.Sensor;
import starling.sensor.SensorCounter;
import starling.sensor.bus.Board;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.BusThread;

/**
 * A sensor on one chip. A subclass is the chip's state machine; this class wakes it, averages its
 * readings over each step, and starts it again with back-off when it fails. Times given to a
 * subclass are on the board's clock.
 *
 * <p>On a live node the subclass runs on its bus's thread alone, and the node's thread only takes
 * the means. Elsewhere {@link #poll} runs it.
 *
 * @since 0.1.0
 */
public abstract class ChipSensor implements Sensor {
  private static final int MISSES_BEFORE_RESTART = 3;
  private static final long FIRST_BACK_OFF_NANOS = 100 * MILLISECOND;
  private static final long MAX_BACK_OFF_NANOS = 3 * SECOND;

  /**
   * A chip that fails again sooner than this has not recovered, and its back-off goes on growing.
   */
  private static final long RECOVERED_AFTER_NANOS = 10 * SECOND;

  private final Board board;
  private final Selection selection;
  private final Mean[] means;
  private final double[] taken;
  private final String[] busProblems;
  private final AtomicLongArray counts = new AtomicLongArray(SensorCounter.values().length);
  private final @Nullable BusThread thread;
  private volatile Health health = Health.STARTING;
  private volatile String problem = "";
  private volatile long stepNanos;
  private volatile boolean stepPending;
  private boolean handedOver;
  private long dueNanos;
  private long backOffNanos = FIRST_BACK_OFF_NANOS;
  private long retryNanos;
  private boolean backingOff;
  private int misses;

  // Set while the chip waits for its next measurement, whose time moves with the steps.
  private @Nullable Cadence restingCadence;
  private long lastStartNanos;

  /**
   * A sensor whose first {@link #advance} is due at once.
   *
   * @param board the buses and pins of the node
   * @param address where the chip is wired
   * @param selection the channels that the sensor offers, and those that are wanted
   */
  protected ChipSensor(Board board, Address address, Selection selection) {
    this.board = board;
    this.selection = selection;
    thread = board.thread(address.bus());
    means = new Mean[selection.offeredCount()];
    Arrays.setAll(means, channel -> Mean.ofReadings());
    taken = new double[means.length];
    busProblems =
        Arrays.stream(BusStatus.values())
            .map(status -> status.advice(address.bus(), address.device()))
            .toArray(String[]::new);
    dueNanos = board.nowNanos();
    retryNanos = dueNanos;
  }

  /**
   * Makes a few transfers, and moves to the next state. Called again at once unless it pauses.
   *
   * @param nowNanos the time on the board's clock
   */
  protected abstract void advance(long nowNanos);

  /** Goes back to the state that initialises the chip, and gives up anything shared. */
  protected abstract void reset();

  /**
   * Told that a step has ended.
   *
   * @param nowNanos the time on the board's clock
   */
  protected void stepped(long nowNanos) {}

  @Override
  public final long poll(long nowNanos) {
    if (thread == null) {
      return nowNanos + work();
    }
    if (!handedOver) {
      // Not in the constructor, where the subclass is not yet built.
      handedOver = true;
      thread.add(this::work);
    }
    thread.rethrow();
    return NEVER;
  }

  /** Does what is due, and returns how long until there is more. */
  private long work() {
    if (stepPending) {
      stepPending = false;
      endStep(stepNanos);
    }
    long boardNanos = board.nowNanos();
    if (boardNanos - dueNanos >= 0) {
      if (backingOff) {
        backingOff = false;
        count(SensorCounter.RESTARTS, 1);
      }
      dueNanos = boardNanos;
      restingCadence = null;
      advance(boardNanos);
    }
    return Math.max(1, dueNanos - board.nowNanos());
  }

  private void endStep(long boardNanos) {
    stepped(boardNanos);
    if (restingCadence != null) {
      pauseUntil(restingCadence.next(lastStartNanos));
    }
  }

  @Override
  public final void sample(long step, long nowNanos, Sample out) {
    // After a late wake-up, a finished measurement may still be waiting in the chip.
    poll(nowNanos);
    long boardNanos;
    synchronized (means) {
      boardNanos = board.nowNanos();
      for (int channel = 0; channel < means.length; channel++) {
        taken[channel] = means[channel].take(boardNanos);
      }
    }
    for (int wanted = 0; wanted < selection.size(); wanted++) {
      double value = taken[selection.source(wanted)];
      if (!Double.isNaN(value)) {
        out.set(wanted, value);
      }
    }
    if (thread == null) {
      endStep(boardNanos);
    } else {
      stepNanos = boardNanos;
      stepPending = true;
      thread.wake();
    }
  }

  @Override
  public final Health health() {
    return isStuck() ? Health.FAILED : health;
  }

  @Override
  public final String problem() {
    return isStuck() ? busProblems[BusStatus.HUNG.ordinal()] : problem;
  }

  private boolean isStuck() {
    return thread != null && thread.isStuck();
  }

  @Override
  public final long count(SensorCounter counter) {
    return counts.get(counter.ordinal());
  }

  /**
   * Counts something that does not bring a restart nearer.
   *
   * @param counter what is counted
   * @param times how much to add
   */
  protected final void count(SensorCounter counter, int times) {
    counts.addAndGet(counter.ordinal(), times);
  }

  /**
   * Averages one of the offered channels in another way.
   *
   * @param channel its index among the offered channels
   * @param mean takes the place of {@link Mean#ofReadings}
   */
  protected final void averageWith(int channel, Mean mean) {
    means[channel] = mean;
  }

  /**
   * Waits for a span that begins now, after the transfers just made.
   *
   * @param nanos the span
   */
  protected final void pause(long nanos) {
    pauseUntil(board.nowNanos() + nanos);
  }

  /**
   * Waits until a time. A back-off is never cut short.
   *
   * @param nanos the time on the board's clock
   */
  protected final void pauseUntil(long nanos) {
    if (!backingOff) {
      dueNanos = nanos;
    }
  }

  /**
   * Waits for the next measurement of a cadence, and plans it again whenever a step ends.
   *
   * @param cadence one that {@link #stepped} tells of each step
   * @param startedNanos when the last measurement started
   */
  protected final void pauseForCadence(Cadence cadence, long startedNanos) {
    restingCadence = cadence;
    lastStartNanos = startedNanos;
    pauseUntil(cadence.next(startedNanos));
  }

  /**
   * Adds a reading of one of the offered channels to this step's mean.
   *
   * @param channel its index among the offered channels
   * @param value in the channel's unit; NaN for one off the scale, which spoils the mean
   */
  protected final void report(int channel, double value) {
    synchronized (means) {
      means[channel].add(value, board.nowNanos());
    }
  }

  /** Notes a sound answer. */
  protected final void working() {
    working(Health.OK, "");
  }

  /**
   * Notes a sound answer, from a chip about which there is something to say.
   *
   * @param condition the health to show
   * @param remark the problem to show; a constant
   */
  protected final void working(Health condition, String remark) {
    misses = 0;
    health = condition;
    problem = remark;
  }

  /**
   * Drops one measurement. Several in a row are a failure.
   *
   * @param counter what is counted
   * @param cause what to check, for the log; a constant, so that nothing is allocated
   */
  protected final void miss(SensorCounter counter, String cause) {
    if (++misses >= MISSES_BEFORE_RESTART) {
      fail(counter, cause);
    } else {
      count(counter, 1);
    }
  }

  /**
   * Drops one measurement for a failed transfer. A hung bus is a failure at once.
   *
   * @param status how the transfer ended
   */
  protected final void miss(BusStatus status) {
    if (status == BusStatus.HUNG) {
      fail(status);
    } else {
      miss(SensorCounter.BUS_ERRORS, busProblems[status.ordinal()]);
    }
  }

  /**
   * Gives up on the chip's present state: backs off, then initialises it anew.
   *
   * @param counter what is counted
   * @param cause what to check, for the log; a constant, so that nothing is allocated
   */
  protected final void fail(SensorCounter counter, String cause) {
    long now = board.nowNanos();
    if (health == Health.OK && now - retryNanos > RECOVERED_AFTER_NANOS) {
      backOffNanos = FIRST_BACK_OFF_NANOS;
    }
    count(counter, 1);
    health = Health.FAILED;
    problem = cause;
    misses = 0;
    synchronized (means) {
      for (Mean mean : means) {
        mean.clear();
      }
    }
    reset();
    retryNanos = now + backOffNanos;
    dueNanos = retryNanos;
    backingOff = true;
    backOffNanos = Math.min(MAX_BACK_OFF_NANOS, 2 * backOffNanos);
  }

  /**
   * {@return whether every transfer since the port's last check went through} If not, gives up.
   *
   * @param registers the port, whose status this clears
   */
  protected final boolean required(RegisterPort registers) {
    BusStatus status = registers.check();
    if (status != BusStatus.OK) {
      fail(status);
    }
    return status == BusStatus.OK;
  }

  /**
   * {@return whether every transfer since the port's last check went through} If not, it is a miss.
   *
   * @param registers the port, whose status this clears
   */
  protected final boolean attempted(RegisterPort registers) {
    BusStatus status = registers.check();
    if (status != BusStatus.OK) {
      miss(status);
    }
    return status == BusStatus.OK;
  }

  /**
   * Gives up for a failed transfer.
   *
   * @param status how the transfer ended
   */
  protected final void fail(BusStatus status) {
    fail(SensorCounter.BUS_ERRORS, busProblems[status.ordinal()]);
  }
}
