package starling.fusion.ranging;

/** The normal equations of a weighted least-squares fit of a point in the plane. */
final class NormalEquations {
  private double xx;
  private double xy;
  private double yy;
  private double towardX;
  private double towardY;

  /** The solution, after {@link #solve}. */
  double x;

  double y;

  void clear() {
    xx = 0;
    xy = 0;
    yy = 0;
    towardX = 0;
    towardY = 0;
  }

  void add(double rowX, double rowY, double value, double weight) {
    xx += weight * rowX * rowX;
    xy += weight * rowX * rowY;
    yy += weight * rowY * rowY;
    towardX += weight * rowX * value;
    towardY += weight * rowY * value;
  }

  double determinant() {
    return xx * yy - xy * xy;
  }

  /** Solves them, with this share of the matrix's trace added to its diagonal. */
  void solve(double damping) {
    double added = damping * (xx + yy) + Double.MIN_NORMAL;
    double determinant = (xx + added) * (yy + added) - xy * xy;
    x = ((yy + added) * towardX - xy * towardY) / determinant;
    y = ((xx + added) * towardY - xy * towardX) / determinant;
  }

  /** Adds a multiple of the matrix's inverse to a covariance held as xx, xy, yy. */
  void addInverse(double factor, double[] covariance) {
    double scale = factor / determinant();
    covariance[0] += scale * yy;
    covariance[1] -= scale * xy;
    covariance[2] += scale * xx;
  }

  /** The direction in which the rows spread most, in radians. */
  double principalAngle() {
    return StrictMath.atan2(2 * xy, xx - yy) / 2;
  }
}
