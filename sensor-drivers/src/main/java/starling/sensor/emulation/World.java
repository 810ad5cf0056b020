package starling.sensor.emulation;

/** What emulated chips measure. */
@FunctionalInterface
public interface World {
  /** The true value of a quantity, named and in units as the channel that measures it. */
  double value(String quantity, long nowNanos);
}
