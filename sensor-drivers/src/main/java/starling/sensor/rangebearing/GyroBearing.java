package starling.sensor.rangebearing;

import org.jspecify.annotations.Nullable;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorCounter;
import starling.sensor.bus.Board;
import starling.sensor.bus.OutputPin;
import starling.sensor.chip.GyroStartSignal;
import starling.sensor.chip.Nanos;
import starling.sensor.chip.Pins;

/** A bearing from a gyro on a pan mount, which is told when it may start to move. */
final class GyroBearing {
  private static final String LOST =
      "the bearing is lost, after too long without the gyro or too much drift: point the mount at"
          + " its `heading` and restart the node";

  private final PanAngle angle;
  private final Sensor gyro;
  private final Board board;
  private final GyroStartSignal release;
  private final @Nullable OutputPin readyPin;
  private final String pinProblem;
  private boolean announced;
  private boolean pinFailed;
  private long drivenNanos;
  private long mishaps;

  GyroBearing(Pan pan, Sensor gyro, long periodNanos, SensorContext context) {
    this.gyro = gyro;
    angle = new PanAngle(pan, periodNanos);
    board = context.board();
    release = GyroStartSignal.named(pan.name(), board.shared());
    readyPin = pan.readyPin().isPresent() ? board.output(pan.readyPin().getAsInt()) : null;
    pinProblem = Pins.unusable(pan.readyPin());
    driveReadyPin(board.nowNanos());
  }

  private void driveReadyPin(long nowNanos) {
    drivenNanos = nowNanos;
    pinFailed = readyPin != null && !readyPin.set(announced);
  }

  /** Takes this step's rate, and gives the bearing; NaN if there is none. */
  double advance(double rate, long nowNanos) {
    if (pinFailed && nowNanos - drivenNanos >= Nanos.SECOND) {
      driveReadyPin(nowNanos);
    }
    if (!Double.isFinite(rate)) {
      return rate;
    }
    // A gyro that is merely slower than the steps averages over all the time since its last rate.
    long mishapsNow =
        gyro.count(SensorCounter.RESTARTS) + gyro.count(SensorCounter.INVALID_SAMPLES);
    double bearing = angle.advance(rate, mishapsNow != mishaps, nowNanos);
    mishaps = mishapsNow;
    if (!announced) {
      announced = true;
      release.give(board.nowNanos());
      driveReadyPin(nowNanos);
    }
    return angle.isLost() ? Double.NaN : bearing;
  }

  double variance() {
    return angle.variance();
  }

  /** Why the bearing cannot be used; empty if it can. */
  String problem() {
    if (angle.isLost()) {
      return LOST;
    }
    return readyPin != null && pinFailed ? Pins.cause(readyPin, pinProblem) : "";
  }
}
