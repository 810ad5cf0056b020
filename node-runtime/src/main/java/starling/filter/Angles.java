package starling.filter;

import org.jetbrains.annotations.ApiStatus;

/** Arithmetic on angles in degrees. A filter tracks an angle unwrapped, and wraps it for output. */
@ApiStatus.Internal
public final class Angles {
  private static final double TURN = 360;
  private static final double ROUNDING = 1e-9;

  private Angles() {}

  /** The angle plus the whole turns that bring it nearest to {@code reference}. */
  public static double unwrap(double degrees, double reference) {
    return degrees + TURN * Math.rint((reference - degrees) / TURN);
  }

  /** The same direction, from 0 up to 360. A rounding error below 0 gives 0, not 360. */
  public static double wrap(double degrees) {
    double wrapped = degrees - TURN * Math.floor(degrees / TURN);
    return wrapped > TURN - ROUNDING ? 0 : wrapped;
  }
}
