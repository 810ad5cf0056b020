package starling.sensor.rangebearing;

import static starling.sensor.chip.Nanos.MILLISECOND;

import starling.sensor.emulation.World;

/** The world's "x" and "y" as an observer with this pose sees them, in metres and radians. */
record LineOfSight(World world, double x, double y, double heading) {
  double range(long nowNanos) {
    return Math.hypot(world.value("x", nowNanos) - x, world.value("y", nowNanos) - y);
  }

  double bearing(long nowNanos) {
    return Math.atan2(world.value("y", nowNanos) - y, world.value("x", nowNanos) - x) - heading;
  }

  double bearingPerSecond(long nowNanos) {
    double turn = bearing(nowNanos + MILLISECOND) - bearing(nowNanos - MILLISECOND);
    return Math.IEEEremainder(turn, 2 * Math.PI) / 0.002;
  }
}
