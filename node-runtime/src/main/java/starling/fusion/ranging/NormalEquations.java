package starling.fusion.ranging;

/** The normal equations of a weighted least-squares fit of a point in the plane. */
final class NormalEquations {
  private double xx;
  private double xy;
  private double yy;
  private double rightSideX;
  private double rightSideY;

  /** The solution, after {@link #solve}. */
  double x;

  double y;

  void clear() {
    xx = 0;
    xy = 0;
    yy = 0;
    rightSideX = 0;
    rightSideY = 0;
  }

  void add(double rowX, double rowY, double value, double weight) {
    xx += weight * rowX * rowX;
    xy += weight * rowX * rowY;
    yy += weight * rowY * rowY;
    rightSideX += weight * rowX * value;
    rightSideY += weight * rowY * value;
  }

  double determinant() {
    return xx * yy - xy * xy;
  }

  /** Solves the equations, with {@code damping} times the matrix's trace added to its diagonal. */
  void solve(double damping) {
    double added = damping * (xx + yy) + Double.MIN_NORMAL;
    double determinant = (xx + added) * (yy + added) - xy * xy;
    x = ((yy + added) * rightSideX - xy * rightSideY) / determinant;
    y = ((xx + added) * rightSideY - xy * rightSideX) / determinant;
  }

  /** Adds a multiple of the matrix's inverse to a covariance held as xx, xy, yy. */
  void addInverse(double factor, double[] covariance) {
    double scale = factor / determinant();
    covariance[0] += scale * yy;
    covariance[1] -= scale * xy;
    covariance[2] += scale * xx;
  }

  /** The direction of the matrix's largest eigenvector, in radians. */
  double principalAngle() {
    return StrictMath.atan2(2 * xy, xx - yy) / 2;
  }
}
