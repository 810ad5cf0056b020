package starling.sensor;

import java.util.List;

/** What a driver may know of the network while it reads its settings. */
public interface DriverContext {
  /** The network's period. */
  long periodNanos();

  /** The node's {@code position} in metres; empty if the file states none. */
  double[] position();

  /** Configures a sensor that is part of another, from a table with its own {@code driver} key. */
  SensorSetup configurePart(Settings part, List<String> channels);

  /**
   * Claims something that only one of a node's sensors may use, such as an address or a pin.
   *
   * @param resource its name for people to read, such as "address 0x44 on bus 1"
   * @return false if another sensor has claimed it
   */
  boolean claim(String resource);
}
