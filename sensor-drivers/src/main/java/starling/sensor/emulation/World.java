package starling.sensor.emulation;

import java.util.function.LongUnaryOperator;

/**
 * What emulated chips measure.
 *
 * @since 0.1.0
 */
@FunctionalInterface
public interface World {
  /**
   * {@return the true value of a quantity, in the unit of the channel that measures it}
   *
   * @param quantity the name of that channel
   * @param nowNanos the time on the board's clock
   */
  double value(String quantity, long nowNanos);

  /**
   * {@return a room in which everything changes slowly, and a robot ("x" and "y") wanders within
   * 0.4 m of the origin} It depends on UTC alone, so separate processes see the same world.
   *
   * @param utcNanosOfNow turns the board's clock into nanoseconds since 1970
   */
  static World plausible(LongUnaryOperator utcNanosOfNow) {
    return (quantity, nowNanos) ->
        PlausibleWorld.value(quantity, utcNanosOfNow.applyAsLong(nowNanos));
  }
}
