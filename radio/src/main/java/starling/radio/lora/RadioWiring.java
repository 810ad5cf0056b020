package starling.radio.lora;

import java.util.List;
import java.util.stream.IntStream;

/**
 * How a radio board is connected. Pins are BCM GPIO numbers, or {@link #NONE}.
 *
 * @param spiDevice the kernel's chip select: {@code /dev/spidev<spiBus>.<spiDevice>}
 * @param selectPin a plain GPIO that serves as chip select instead of the kernel's
 * @param irqPin DIO0 of an SX1276, DIO1 of an SX1262; optional, as the flags are polled too
 * @param txEnablePin high only while transmitting
 * @param rxEnablePin low only while transmitting
 * @param dio2Switch whether the SX1262's DIO2 drives the antenna switch
 * @param tcxoMillivolts the supply that the SX1262's DIO3 gives a TCXO; 0 for a crystal
 */
public record RadioWiring(
    Chip chip,
    int spiBus,
    int spiDevice,
    int selectPin,
    int resetPin,
    int irqPin,
    int busyPin,
    int txEnablePin,
    int rxEnablePin,
    boolean dio2Switch,
    int tcxoMillivolts) {
  /** A pin that is not connected. */
  public static final int NONE = -1;

  /** The TCXO supplies that an SX1262 offers, in the order of their codes. */
  public static final List<Integer> TCXO_MILLIVOLTS =
      List.of(1600, 1700, 1800, 2200, 2400, 2700, 3000, 3300);

  /** Checks that the chip has the pins it needs. */
  public RadioWiring {
    if (resetPin == NONE || (chip == Chip.SX1262 && busyPin == NONE)) {
      throw new IllegalArgumentException("a radio needs a reset pin, and an SX1262 a busy pin");
    }
    if (tcxoMillivolts != 0 && !TCXO_MILLIVOLTS.contains(tcxoMillivolts)) {
      throw new IllegalArgumentException("the TCXO supply must be one of " + TCXO_MILLIVOLTS);
    }
  }

  /** The pins that the host drives. */
  public int[] outputPins() {
    return connected(selectPin, resetPin, txEnablePin, rxEnablePin);
  }

  /** The pins that the host reads. */
  public int[] inputPins() {
    return connected(irqPin, busyPin);
  }

  private static int[] connected(int... pins) {
    return IntStream.of(pins).filter(pin -> pin != NONE).toArray();
  }
}
