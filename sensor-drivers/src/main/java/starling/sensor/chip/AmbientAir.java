package starling.sensor.chip;

import static starling.sensor.chip.Nanos.HOUR;

import org.jetbrains.annotations.ApiStatus;
import starling.sensor.bus.Board;

/** The air around a node as its humidity sensor last saw it, for chips that compensate for it. */
@ApiStatus.Internal
public final class AmbientAir {
  private double celsius = Double.NaN;
  private double percent;
  private long measuredNanos;

  private AmbientAir() {}

  /** The one that a board's sensors share. */
  public static AmbientAir of(Board board) {
    return board.shared().get("ambient air", AmbientAir.class, AmbientAir::new);
  }

  /** Records a measurement of temperature and relative humidity. */
  public synchronized void set(double celsius, double percent, long nowNanos) {
    this.celsius = celsius;
    this.percent = percent;
    measuredNanos = nowNanos;
  }

  /** The temperature; NaN if nothing was measured in the last hour. */
  public synchronized double celsius(long nowNanos) {
    return nowNanos - measuredNanos > HOUR ? Double.NaN : celsius;
  }

  /** Absolute humidity by the Magnus formula; NaN if nothing was measured in the last hour. */
  public synchronized double gramsPerCubicMetre(long nowNanos) {
    if (nowNanos - measuredNanos > HOUR) {
      return Double.NaN;
    }
    double vapourHectopascals =
        percent / 100 * 6.112 * Math.exp(17.62 * celsius / (243.12 + celsius));
    return 216.7 * vapourHectopascals / (273.15 + celsius);
  }
}
