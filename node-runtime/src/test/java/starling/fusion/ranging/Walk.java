package starling.fusion.ranging;

import java.util.SplittableRandom;

/**
 * A target at 10 Hz. It goes to random points in [1, 9] squared at 0.5 to 1.5 m/s, accelerates at
 * up to 1 m/s², and rests for 5 s at three points in ten.
 */
final class Walk {
  static final int STEPS = 1200;
  private static final double SECONDS = 0.1;

  private Walk() {}

  static double[][] of(SplittableRandom random) {
    double[][] path = new double[STEPS][];
    double[] at = point(random);
    double[] goal = point(random);
    double[] velocity = new double[2];
    double speed = random.nextDouble(0.5, 1.5);
    int rest = 0;
    for (int step = 0; step < STEPS; step++) {
      double distance = Math.hypot(goal[0] - at[0], goal[1] - at[1]);
      double wanted = rest-- > 0 ? 0 : Math.min(speed, Math.sqrt(2 * distance)) / distance;
      double east = wanted * (goal[0] - at[0]) - velocity[0];
      double north = wanted * (goal[1] - at[1]) - velocity[1];
      double share = Math.min(1, SECONDS / Math.max(1e-9, Math.hypot(east, north)));
      velocity[0] += share * east;
      velocity[1] += share * north;
      at = new double[] {at[0] + SECONDS * velocity[0], at[1] + SECONDS * velocity[1]};
      path[step] = at;
      if (distance < 0.3) {
        goal = point(random);
        speed = random.nextDouble(0.5, 1.5);
        rest = random.nextDouble() < 0.3 ? 50 : 0;
      }
    }
    return path;
  }

  private static double[] point(SplittableRandom random) {
    return new double[] {random.nextDouble(1, 9), random.nextDouble(1, 9)};
  }
}
