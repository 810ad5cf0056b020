package starling.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import starling.radio.lora.Chip;
import starling.radio.lora.RadioWiring;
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

  private final Section table;
  private final int spiBus;

  private WiringReader(Section table, RadioWiring preset) {
    this.table = table;
    spiBus = table.integer("spi_bus", preset.spiBus(), 0, 6);
  }

  static RadioWiring read(Section table, RadioWiring preset) {
    WiringReader reader = new WiringReader(table, preset);
    return new RadioWiring(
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

  /** The connected pins, by their keys. */
  static Map<String, Integer> pins(RadioWiring wiring) {
    Map<String, Integer> pins = new LinkedHashMap<>();
    pins.put("select_pin", wiring.selectPin());
    pins.put("reset_pin", wiring.resetPin());
    pins.put("irq_pin", wiring.irqPin());
    pins.put("busy_pin", wiring.busyPin());
    pins.put("tx_enable_pin", wiring.txEnablePin());
    pins.put("rx_enable_pin", wiring.rxEnablePin());
    pins.values().removeIf(pin -> pin == RadioWiring.NONE);
    return pins;
  }

  private int pin(String key, int preset, boolean needed) {
    return table.integer(key, preset, needed ? 0 : RadioWiring.NONE, MAX_PIN);
  }

  private int tcxoMillivolts(int preset) {
    int millivolts = (int) Math.round(1000 * table.number("tcxo_volts", preset / 1000.0, 0, 3.3));
    if (millivolts == 0 || RadioWiring.TCXO_MILLIVOLTS.contains(millivolts)) {
      return millivolts;
    }
    table.problem(
        "tcxo_volts",
        "must be 0 for a crystal, or one of "
            + RadioWiring.TCXO_MILLIVOLTS.stream().map(each -> each / 1000.0).toList());
    return preset;
  }
}
