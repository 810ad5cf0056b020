package starling.sensor.emulation;

import java.util.function.LongUnaryOperator;

/** What emulated chips measure. */
@FunctionalInterface
public interface World {
  /** The true value of a quantity, named and in units as the channel that measures it. */
  double value(String quantity, long nowNanos);

  /**
   * A room in which everything changes slowly, and a robot ("x" and "y") wanders within 0.4 m of
   * the origin. It depends on UTC alone, so separate processes see the same world.
   *
   * @param utcNanosOfNow turns the board's clock into nanoseconds since 1970
   */
  static World plausible(LongUnaryOperator utcNanosOfNow) {
    return (quantity, nowNanos) ->
        PlausibleWorld.value(quantity, utcNanosOfNow.applyAsLong(nowNanos));
  }
}
