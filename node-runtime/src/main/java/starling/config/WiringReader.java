package starling.config;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import starling.radio.lora.Chip;
import starling.radio.lora.Wiring;
import starling.settings.Section;

/** Reads how a radio board is connected, where that differs from a preset. */
final class WiringReader {
  static final List<String> KEYS =
      List.of(
          "spi_bus",
          "spi_device",
          "select_pin",
          "reset_pin",
          "irq_pin",
          "busy_pin",
          "tx_enable_pin",
          "rx_enable_pin",
          "dio2_switch",
          "tcxo_volts");

  /** The highest BCM number on the 40-pin header. */
  private static final int MAX_PIN = 27;

  private static final int SPI0_CE1 = 7;
  private static final int SPI0_CLOCK = 11;

  private final Section table;
  private final Map<Integer, String> users = new HashMap<>();
  private final int spiBus;

  private WiringReader(Section table, Wiring preset) {
    this.table = table;
    spiBus = table.integer("spi_bus", preset.spiBus(), 0, 6);
  }

  static Wiring read(Section table, Wiring preset) {
    WiringReader reader = new WiringReader(table, preset);
    return new Wiring(
        preset.chip(),
        reader.spiBus,
        table.integer("spi_device", preset.spiDevice(), 0, 2),
        reader.pin("select_pin", preset.selectPin(), false),
        reader.pin("reset_pin", preset.resetPin(), true),
        reader.pin("irq_pin", preset.irqPin(), false),
        reader.pin("busy_pin", preset.busyPin(), preset.chip() == Chip.SX1262),
        reader.pin("tx_enable_pin", preset.txEnablePin(), false),
        reader.pin("rx_enable_pin", preset.rxEnablePin(), false),
        table.flag("dio2_switch", preset.dio2Switch()),
        reader.tcxoMillivolts(preset.tcxoMillivolts()));
  }

  private int pin(String key, int preset, boolean needed) {
    int pin = table.integer(key, preset, needed ? 0 : Wiring.NONE, MAX_PIN);
    String other = pin == Wiring.NONE ? null : users.put(pin, key);
    if (other != null && (table.has(key) || table.has(other))) {
      table.problem(
          table.has(key) ? key : other,
          "GPIO %d cannot be both %s and %s".formatted(pin, other, key));
    } else if (table.has(key) && spiBus == 0 && pin >= SPI0_CE1 && pin <= SPI0_CLOCK) {
      table.warn(
          key, "GPIO 7 to 11 belong to the SPI driver; for CE0 or CE1 set spi_device to 0 or 1");
    }
    return pin;
  }

  private int tcxoMillivolts(int preset) {
    int millivolts = (int) Math.round(1000 * table.number("tcxo_volts", preset / 1000.0, 0, 3.3));
    if (millivolts == 0 || Wiring.TCXO_MILLIVOLTS.contains(millivolts)) {
      return millivolts;
    }
    table.problem(
        "tcxo_volts",
        "must be 0 for a crystal, or one of "
            + Wiring.TCXO_MILLIVOLTS.stream().map(each -> each / 1000.0).toList());
    return preset;
  }
}
