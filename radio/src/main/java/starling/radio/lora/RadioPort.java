package starling.radio.lora;

/**
 * The SPI device and GPIO pins of one radio board. Only the node's thread calls it. No method
 * throws: a fault shows as a failed transfer.
 */
public interface RadioPort extends AutoCloseable {
  /**
   * Claims the device and the pins, unless it has them already.
   *
   * @return empty, or what is wrong and how to fix it
   */
  default String connect() {
    return "";
  }

  /**
   * One full-duplex SPI transfer in mode 0. The reply replaces the first {@code length} bytes.
   *
   * @return whether the bus carried it, which says nothing about the chip
   */
  boolean transfer(byte[] bytes, int length);

  /** Drives an output. */
  void write(int pin, boolean high);

  /** Reads an input. */
  boolean read(int pin);

  /** Lets a few microseconds pass without giving up the processor. */
  void pause(long nanos);

  @Override
  default void close() {}
}
