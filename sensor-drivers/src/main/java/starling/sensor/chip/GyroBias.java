package starling.sensor.chip;

import java.util.Arrays;
import org.jetbrains.annotations.ApiStatus;
import starling.sensor.bus.Board;

/**
 * A gyro's zero offset, measured once per run while it rests. It is kept when the chip restarts,
 * because by then the gyro may be turning. A steady turn within the chip's possible offset cannot
 * be told from rest.
 */
@ApiStatus.Internal
public final class GyroBias {
  private static final int MIN_READINGS = 5;
  private static final String MOVING =
      "the gyro is moving, so its bias cannot be measured: keep it still, or set calibrate = false";

  private final long spanNanos;
  private final double maxSd;
  private final double maxOffset;
  private final GyroStartSignal release;
  private final double[] means;
  private final double[] squares;
  private int count;
  private long startNanos;
  private boolean known;
  private boolean moved;

  /**
   * A bias yet to be measured.
   *
   * @param maxSd more scatter than this, in deg/s, is motion
   * @param maxOffset a larger mean than this, in deg/s, is motion
   */
  public GyroBias(Board board, GyroSettings settings, int axes, double maxSd, double maxOffset) {
    this.maxSd = maxSd;
    this.maxOffset = maxOffset;
    spanNanos = settings.calibrationNanos();
    release = GyroStartSignal.named(settings.name(), board.shared());
    means = new double[axes];
    squares = new double[axes];
    known = spanNanos == 0;
  }

  /** Whether the bias has been measured. */
  public boolean isKnown() {
    return known;
  }

  /** An axis's offset in deg/s, once known. */
  public double of(int axis) {
    return means[axis];
  }

  /** What keeps the bias from being known; empty if nothing does. */
  public String obstacle() {
    return moved && !known ? MOVING : "";
  }

  /** Takes one reading of every axis, NaN if off the scale. Motion starts the span again. */
  public void learn(double[] rates, long nowNanos) {
    if (count++ == 0) {
      startNanos = nowNanos;
    }
    boolean still = true;
    for (int axis = 0; axis < means.length; axis++) {
      double step = rates[axis] - means[axis];
      means[axis] += step / count;
      squares[axis] += step * (rates[axis] - means[axis]);
      still &= squares[axis] <= maxSd * maxSd * count && Math.abs(means[axis]) <= maxOffset;
    }
    if (!still) {
      moved = true;
      interrupt();
    } else if (count >= MIN_READINGS && nowNanos - startNanos >= spanNanos) {
      known = true;
      release.give(nowNanos);
    }
  }

  /** Throws away an unfinished measurement. */
  public void interrupt() {
    if (!known) {
      count = 0;
      Arrays.fill(means, 0);
      Arrays.fill(squares, 0);
    }
  }
}
