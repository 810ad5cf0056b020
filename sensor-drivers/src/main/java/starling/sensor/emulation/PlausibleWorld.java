package starling.sensor.emulation;

/** The values behind {@link World#plausible}. */
final class PlausibleWorld {
  private static final long DAY_SECONDS = 86_400;

  private PlausibleWorld() {}

  static double value(String quantity, long utcNanos) {
    return switch (quantity) {
      case "temperature" -> 21 + 3 * wave(utcNanos, DAY_SECONDS) + 0.5 * wave(utcNanos, 600);
      case "humidity" -> 55 - 10 * wave(utcNanos, DAY_SECONDS) - 2 * wave(utcNanos, 900);
      case "pressure" -> 1013 + 4 * wave(utcNanos, 3 * DAY_SECONDS) + 0.2 * wave(utcNanos, 1100);
      case "co2", "eco2" -> 700 + 150 * wave(utcNanos, 7200) + 30 * wave(utcNanos, 700);
      case "tvoc" -> 120 + 60 * wave(utcNanos, 5400) + 10 * wave(utcNanos, 500);
      case "co" -> 30 + 6 * wave(utcNanos, 3600) + 2 * wave(utcNanos, 400);
      case "range" -> 0.6 + 0.3 * wave(utcNanos, 40);
      case "x" -> 0.3 * wave(utcNanos, 40);
      case "y" -> 0.25 * wave(utcNanos, 29);
      case "rate_x" -> 2 * wave(utcNanos, 50);
      case "rate_y" -> 3 * wave(utcNanos, 70);
      case "rate_z" -> 10 * wave(utcNanos, 60);
      case "accel_x", "accel_y" -> 0.05 * wave(utcNanos, 80);
      case "accel_z" -> 9.80665;
      case "voltage" -> 1.2 + 0.3 * wave(utcNanos, 300);
      default -> 10 + wave(utcNanos, 300);
    };
  }

  /** The phase is reduced in whole numbers, as a double cannot hold UTC to the nanosecond. */
  private static double wave(long utcNanos, long periodSeconds) {
    long periodNanos = periodSeconds * 1_000_000_000L;
    return Math.sin(2 * Math.PI * Math.floorMod(utcNanos, periodNanos) / periodNanos);
  }
}
