package starling.sensor.bus;

/** A node's I2C buses and pins. */
public interface Board extends AutoCloseable {
  @Override
  void close();
}
