package starling.sensor.rangebearing;

import java.util.List;
import org.jspecify.annotations.Nullable;
import starling.sensor.DriverContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.World;

/**
 * One number of a sighting: {@code scale} times a channel of a part, plus {@code offset}. With no
 * part it is the offset alone. It is in metres, radians or radians a second.
 *
 * @param sd its standard deviation, in metres or radians
 */
record Term(@Nullable SensorSetup part, String channel, double scale, double offset, double sd) {
  private static final double LIMIT = 1e9;

  static Term constant(double value, double sd) {
    return new Term(null, "", 1, value, sd);
  }

  /** A length from a table with a {@code driver}. */
  static Term length(Settings table, String channel, double sd, DriverContext context) {
    return measured(table, table.text("channel", channel), 1, sd, context);
  }

  /** An angle or a rate of turn from a table with a {@code driver}, or a table's fixed angle. */
  static Term angle(Settings table, String channel, double sdRadians, DriverContext context) {
    boolean radians =
        table.choice("unit", "degrees", List.of("degrees", "radians")).equals("radians");
    double unit = radians ? 1 : Math.toRadians(1);
    if (table.has("angle") && !table.has("driver")) {
      return constant(table.number("angle", 0, -360, 360) * unit, sd(table, unit, sdRadians));
    }
    return measured(table, channel, unit, sdRadians, context);
  }

  private static Term measured(
      Settings table, String channel, double unit, double sd, DriverContext context) {
    double scale = table.number("scale", 1, -LIMIT, LIMIT);
    if (scale == 0) {
      table.problem("scale", "a scale of 0 throws the reading away: write 1, or -1 to reverse it");
    }
    return new Term(
        context.configurePart(table, List.of(channel)),
        channel,
        scale * unit,
        table.number("offset", 0, -LIMIT, LIMIT) * unit,
        sd(table, unit, sd));
  }

  private static double sd(Settings table, double unit, double fallback) {
    return table.has("noise") ? table.number("noise", 1, 1e-9, LIMIT) * unit : fallback;
  }

  /** How old the term is when it is sampled. */
  double ageInPeriods() {
    return part == null || part.channels().isEmpty() ? 0 : part.channels().get(0).ageInPeriods();
  }

  /** Emulates the part, so that this term comes out as {@code truth} says. */
  void emulate(EmulatedBoard board, World world, Truth truth) {
    if (part != null) {
      part.emulate(
          board,
          (quantity, nowNanos) ->
              quantity.equals(channel)
                  ? (truth.at(nowNanos) - offset) / scale
                  : world.value(quantity, nowNanos));
    }
  }

  /** A term's true value over time. */
  @FunctionalInterface
  interface Truth {
    double at(long nowNanos);
  }
}
