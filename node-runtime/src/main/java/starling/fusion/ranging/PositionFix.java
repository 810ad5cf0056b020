package starling.fusion.ranging;

import java.util.Arrays;
import starling.fusion.ranging.Observation.Shape;

/**
 * Finds a position from observations alone, with no prior. It starts Gauss-Newton iterations from
 * each point where their curves cross, so it also finds any mirror image that fits as well. A
 * point's "misfit" is its weighted sum of squared residuals.
 */
final class PositionFix {
  private static final int ITERATIONS = 8;
  private static final double DAMPING = 1e-3;

  /**
   * Two curves whose unit rows have a smaller determinant cross at under 6 degrees, which is too
   * shallow to fix a point.
   */
  private static final double LEAST_DETERMINANT = 0.01;

  /** Points nearer than this share of their distance from the sensors are the same solution. */
  private static final double SAME_POINT = 0.05;

  private static final int MOST_SEEDS = 3;

  private final Observation[] observations;
  private final NormalEquations normal = new NormalEquations();
  private final double[] solutionXs = new double[MOST_SEEDS];
  private final double[] solutionYs = new double[MOST_SEEDS];
  private final double[] misfits = new double[MOST_SEEDS];
  private int count;
  private int solutions;

  /** The best point of the last {@link #solve}. */
  double x;

  double y;

  /** The misfit of the best point. */
  double misfit;

  /**
   * The misfit of the best distinct alternative, which is small if the fix is ambiguous. It is 0 if
   * the curves fix no point, and infinite if there is no alternative.
   */
  double alternativeMisfit;

  PositionFix(int capacity) {
    observations = new Observation[capacity];
    Arrays.setAll(observations, i -> new Observation());
  }

  void clear() {
    count = 0;
  }

  int count() {
    return count;
  }

  /** Adds a copy of an observation, with its precision multiplied by {@code factor}. */
  void add(Observation observation, double factor) {
    observations[count].set(observation);
    observations[count++].precision *= factor;
  }

  void solve() {
    solutions = 0;
    seed();
    misfit = Double.POSITIVE_INFINITY;
    for (int solution = 0; solution < solutions; solution++) {
      if (misfits[solution] < misfit) {
        misfit = misfits[solution];
        x = solutionXs[solution];
        y = solutionYs[solution];
      }
    }
    alternativeMisfit = misfit < Double.POSITIVE_INFINITY ? misfitOfAlternative(x, y) : 0;
  }

  /**
   * The misfit of the best alternative point, if every sensor read exactly what it would with the
   * target at this one. A large value means that the geometry determines the position here. It
   * overwrites the observations' values.
   */
  double ambiguityMisfit(double atX, double atY) {
    for (int i = 0; i < count; i++) {
      observations[i].value = observations[i].expected(atX, atY);
    }
    solutions = 0;
    seed();
    return misfitOfAlternative(atX, atY);
  }

  /** The normal equations at a point, whose inverse is the covariance of a fix there. */
  NormalEquations information(double atX, double atY) {
    normal.clear();
    for (int i = 0; i < count; i++) {
      Observation each = observations[i];
      each.linearise(atX, atY);
      normal.add(each.rowX, each.rowY, each.innovation, each.weight);
    }
    return normal;
  }

  private double misfitOfAlternative(double atX, double atY) {
    normal.clear();
    double distances = 0;
    int sensors = 0;
    int ranges = 0;
    for (int i = 0; i < count; i++) {
      Observation each = observations[i];
      each.linearise(atX, atY);
      normal.add(each.rowX, each.rowY, 0, 1);
      ranges += each.shape == Shape.RANGE ? 1 : 0;
      if (each.shape != Shape.COMPONENT) {
        distances += each.distance(atX, atY);
        sensors++;
      }
      // The lines of two bearings may cross behind the sensors.
      if (each.shape == Shape.BEARING
          && Math.abs(each.innovation) > Math.PI / 2 * each.distance(atX, atY)) {
        return 0;
      }
    }
    if (!(normal.determinant() > LEAST_DETERMINANT) || (count == 2 && ranges == 2)) {
      return 0;
    }
    double near = SAME_POINT * distances / Math.max(1, sensors);
    double alternative = Double.POSITIVE_INFINITY;
    for (int solution = 0; solution < solutions && sensors > 0; solution++) {
      double east = solutionXs[solution] - atX;
      double north = solutionYs[solution] - atY;
      if (east * east + north * north > near * near && misfits[solution] < alternative) {
        alternative = misfits[solution];
      }
    }
    return alternative;
  }

  private void seed() {
    Observation line = null;
    Observation circle = null;
    normal.clear();
    for (int i = 0; i < count; i++) {
      Observation each = observations[i];
      if (each.shape == Shape.RANGE) {
        circle = each;
      } else {
        line = each;
        normal.add(normalX(each), normalY(each), lineOffset(each), 1);
      }
    }
    if (normal.determinant() > LEAST_DETERMINANT) {
      normal.solve(0);
      refine(normal.x, normal.y);
    }
    if (circle != null && !seedFromCircles(circle) && line != null) {
      seedFromCrossings(circle, line);
    }
  }

  /** A bearing or a component puts the target on the line normal . p = offset. */
  private static double normalX(Observation line) {
    return line.shape == Shape.BEARING ? -StrictMath.sin(line.value) : line.x;
  }

  private static double normalY(Observation line) {
    return line.shape == Shape.BEARING ? StrictMath.cos(line.value) : line.y;
  }

  private static double lineOffset(Observation line) {
    return line.shape == Shape.BEARING
        ? normalX(line) * line.x + normalY(line) * line.y
        : line.value;
  }

  private static double squaredRadius(Observation circle) {
    return circle.value * circle.value - circle.height * circle.height;
  }

  /**
   * Seeds the search from the ranges. They give, in closed form, the target's coordinate along the
   * sensors' principal axis and its distance from that axis, but not the side, so both sides are
   * tried. Returns false if all the ranges are measured from one point.
   */
  private boolean seedFromCircles(Observation any) {
    double centreX = 0;
    double centreY = 0;
    int circles = 0;
    for (int i = 0; i < count; i++) {
      if (observations[i].shape == Shape.RANGE) {
        centreX += observations[i].x - any.x;
        centreY += observations[i].y - any.y;
        circles++;
      }
    }
    centreX = any.x + centreX / circles;
    centreY = any.y + centreY / circles;
    normal.clear();
    for (int i = 0; i < count; i++) {
      if (observations[i].shape == Shape.RANGE) {
        normal.add(observations[i].x - centreX, observations[i].y - centreY, 0, 1);
      }
    }
    double alongX = StrictMath.cos(normal.principalAngle());
    double alongY = StrictMath.sin(normal.principalAngle());
    double spread = 0;
    double moment = 0;
    double power = 0;
    for (int i = 0; i < count; i++) {
      Observation each = observations[i];
      if (each.shape == Shape.RANGE) {
        double along = (each.x - centreX) * alongX + (each.y - centreY) * alongY;
        double distance = each.distance(centreX, centreY);
        double excess = squaredRadius(each) - distance * distance;
        spread += along * along;
        moment += along * excess;
        power += excess;
      }
    }
    if (spread == 0) {
      return false;
    }
    double along = -moment / (2 * spread);
    double across = Math.sqrt(Math.max(power / circles - along * along, 0.01 * spread / circles));
    refineEitherSide(
        centreX + along * alongX, centreY + along * alongY, -across * alongY, across * alongX);
    return true;
  }

  private void seedFromCrossings(Observation circle, Observation line) {
    double normalX = normalX(line);
    double normalY = normalY(line);
    double gap = lineOffset(line) - normalX * circle.x - normalY * circle.y;
    double half = Math.sqrt(Math.max(0, squaredRadius(circle) - gap * gap));
    refineEitherSide(
        circle.x + gap * normalX, circle.y + gap * normalY, -half * normalY, half * normalX);
  }

  private void refineEitherSide(double middleX, double middleY, double offsetX, double offsetY) {
    refine(middleX + offsetX, middleY + offsetY);
    refine(middleX - offsetX, middleY - offsetY);
  }

  private void refine(double fromX, double fromY) {
    double atX = fromX;
    double atY = fromY;
    for (int i = 0; i < ITERATIONS; i++) {
      information(atX, atY).solve(DAMPING);
      atX += normal.x;
      atY += normal.y;
    }
    double sum = 0;
    for (int i = 0; i < count; i++) {
      observations[i].linearise(atX, atY);
      sum += observations[i].misfit();
    }
    solutionXs[solutions] = atX;
    solutionYs[solutions] = atY;
    misfits[solutions++] = Double.isNaN(sum) ? Double.POSITIVE_INFINITY : sum;
  }
}
