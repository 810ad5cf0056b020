package starling.config;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import starling.config.LoraConfig.Board;
import starling.radio.lora.Chip;
import starling.radio.lora.Hat;
import starling.radio.lora.Modulation;
import starling.radio.lora.Region;
import starling.radio.lora.Tuning;
import starling.radio.lora.Wiring;
import starling.settings.Section;

/** Reads the LoRa keys of [radio], and each [node.radio] on top of them. */
final class LoraReader {
  static final List<String> KEYS =
      Stream.concat(
              Stream.of(
                  "region",
                  "frequency",
                  "spreading_factor",
                  "bandwidth",
                  "coding_rate",
                  "power",
                  "antenna_gain",
                  "slots",
                  "hat"),
              WiringReader.KEYS.stream())
          .toList();

  private static final int DEFAULT_POWER_DBM = 14;

  /** A half-wave dipole, against which Europe's limits are stated. */
  private static final double DEFAULT_GAIN_DBI = 2.15;

  /** No LoRa frequency in MHz, or bandwidth in kHz, is this high; none in Hz is this low. */
  private static final double LEAST_HERTZ = 10_000;

  private final Section table;
  private final Region region;
  private final Modulation modulation;
  private final long frequencyHz;

  LoraReader(Section table) {
    this.table = table;
    table.require("region", "\"EU868\" (or US915, AU915, AS923): the law differs between them");
    region = Region.valueOf(table.choice("region", Region.EU868.name(), Region.names()));
    modulation =
        new Modulation(
            table.integer("spreading_factor", 7, 7, 12),
            bandwidthHz(),
            table.integer("coding_rate", 5, 5, 8));
    frequencyHz = frequencyHz();
  }

  LoraConfig read(String type, List<Section> nodeTables, List<NodeConfig> nodes) {
    int slots = table.integer("slots", Math.max(1, nodes.size()), 1, NodeReader.MAX_NODES);
    Hat usual = usualHat(chip(type));
    Board common = board(table, chip(type), usual, usual.wiring(), null, 0);
    Map<Integer, Board> boards = new HashMap<>();
    for (int i = 0; i < nodes.size(); i++) {
      Section own = nodeTables.get(i).table("radio");
      Chip chip = chip(own.choice("type", type, List.of("sx1276", "sx1262")));
      Hat hat = chip == common.wiring().chip() ? common.hat() : usualHat(chip);
      Wiring wiring = chip == common.wiring().chip() ? common.wiring() : hat.wiring();
      int slot = own.integer("slot", i % slots + 1, 1, slots) - 1;
      boards.put(nodes.get(i).id(), board(own, chip, hat, wiring, common.tuning(), slot));
    }
    return new LoraConfig(common.tuning(), slots, Map.copyOf(boards));
  }

  private int bandwidthHz() {
    long hertz = hertz("bandwidth", region.defaultBandwidthHz(), 1e3);
    if (hertz != 125_000 && hertz != 250_000 && hertz != 500_000) {
      table.problem("bandwidth", "must be 125, 250 or 500 kHz");
    } else if (!region.allows((int) hertz)) {
      table.problem("bandwidth", region + " allows one fixed channel only at 500 kHz; set 500");
    } else {
      return (int) hertz;
    }
    return region.defaultBandwidthHz();
  }

  private long frequencyHz() {
    int bandwidthHz = modulation.bandwidthHz();
    long hertz = hertz("frequency", region.defaultFrequencyHz(), 1e6);
    if (region.band(hertz, bandwidthHz).isPresent()) {
      return hertz;
    }
    table.problem(
        "frequency",
        "a signal %d kHz wide at %s MHz does not lie within one band of %s; choose from %s"
            .formatted(
                bandwidthHz / 1000, Region.megahertz(hertz), region, region.describeBands()));
    return region.bands().get(0).lowHz() + bandwidthHz;
  }

  /** A number in the key's usual unit, or in Hz. */
  private long hertz(String key, long fallback, double unitHz) {
    double value = table.positive(key, (double) fallback);
    return Math.round(Math.min(value < LEAST_HERTZ ? value * unitHz : value, 1e12));
  }

  private Board board(
      Section keys, Chip chip, Hat hat, Wiring wiring, @Nullable Tuning common, int slot) {
    List<String> labels = Arrays.stream(Hat.values()).map(Hat::label).toList();
    Hat named = Hat.values()[labels.indexOf(keys.choice("hat", hat.label(), labels))];
    if (named.wiring().chip() != chip) {
      keys.problem(
          "hat",
          "carries another chip; add type = \"%s\"".formatted(named.wiring().chip().label()));
      named = hat;
    }
    Wiring preset = keys.has("hat") ? named.wiring() : wiring;
    return new Board(named, WiringReader.read(keys, preset), tuning(keys, chip, common), slot);
  }

  private Tuning tuning(Section keys, Chip chip, @Nullable Tuning common) {
    double limitDbm = region.band(frequencyHz, modulation.bandwidthHz()).orElseThrow().maxEirpDbm();
    double usualGainDbi = common == null ? DEFAULT_GAIN_DBI : common.antennaGainDbi();
    double gainDbi = keys.number("antenna_gain", usualGainDbi, -20, 30);
    int legalDbm = (int) Math.floor(limitDbm - gainDbi + 1e-9);
    // A power that nobody stated gives way to the law and to the chip.
    int usualDbm = common == null ? DEFAULT_POWER_DBM : common.powerDbm();
    usualDbm =
        Math.max(chip.minPowerDbm(), Math.min(usualDbm, Math.min(legalDbm, chip.maxPowerDbm())));
    int powerDbm = keys.integer("power", usualDbm, chip.minPowerDbm(), chip.maxPowerDbm());
    if (powerDbm > legalDbm) {
      keys.problem(
          keys.has("power") ? "power" : "antenna_gain",
          "with an antenna of %s dBi, %s allows up to %d dBm on this frequency, not %d"
              .formatted(gainDbi, region, legalDbm, powerDbm));
      return new Tuning(region, frequencyHz, modulation, chip.minPowerDbm(), 0);
    }
    return new Tuning(region, frequencyHz, modulation, powerDbm, gainDbi);
  }

  private static Chip chip(String type) {
    return Chip.valueOf(type.toUpperCase(Locale.ROOT));
  }

  private static Hat usualHat(Chip chip) {
    return chip == Chip.SX1276 ? Hat.ADAFRUIT_RFM95W : Hat.WAVESHARE_SX1262;
  }
}
