package starling.sensor;

import org.jetbrains.annotations.ApiStatus;

/**
 * Where a fixed sensor watches a target from, and what it can see. Lengths are in metres, and
 * angles in radians, anticlockwise from +x.
 *
 * @param height how far it is above the target
 * @param facing the direction of its cone's axis
 * @param cone the full angle that it sees, seen from above; a whole turn if it has no limit
 * @param reach the longest distance at which it sees the target; may be infinite
 * @param rangeSd the noise of its range; a usual figure if none is stated, as is {@code bearingSd}
 * @param noiseStated whether the network file states the noise of what it measures
 */
@ApiStatus.Internal
public record Viewpoint(
    Kind kind,
    double x,
    double y,
    double height,
    double facing,
    double cone,
    double reach,
    double rangeSd,
    double bearingSd,
    boolean noiseStated) {
  /** What a sensor measures of the target. */
  public enum Kind {
    /** Its distance in metres, which travels in the place of x. */
    RANGE,
    /** Its direction in degrees, which travels in the place of x. */
    BEARING,
    /** Both, which travel as x and y. */
    SIGHTING
  }

  /** Whether its reading is a range or a bearing, and not yet a position. */
  public boolean isPartial() {
    return kind != Kind.SIGHTING;
  }

  /** Whether there are places where it cannot see the target. */
  public boolean isLimited() {
    return reach < Double.POSITIVE_INFINITY || cone < 2 * Math.PI;
  }

  /** The distance to a target. */
  public double range(double targetX, double targetY) {
    double east = targetX - x;
    double north = targetY - y;
    return Math.sqrt(east * east + north * north + height * height);
  }

  /** The direction of a target. */
  public double bearing(double targetX, double targetY) {
    return Math.atan2(targetY - y, targetX - x);
  }

  /** Whether a target is within its reach and its cone. */
  public boolean sees(double targetX, double targetY) {
    double off = Math.IEEEremainder(bearing(targetX, targetY) - facing, 2 * Math.PI);
    return range(targetX, targetY) <= reach && Math.abs(off) <= cone / 2;
  }
}
