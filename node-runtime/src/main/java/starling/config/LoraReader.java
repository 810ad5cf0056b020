package starling.config;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import starling.config.LoraConfig.Board;
import starling.config.PowerReader.Power;
import starling.radio.lora.ChannelSettings;
import starling.radio.lora.Chip;
import starling.radio.lora.Hat;
import starling.radio.lora.Modulation;
import starling.radio.lora.RadioWiring;
import starling.radio.lora.Region;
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
                  "amplifier_gain",
                  "slots",
                  "hat"),
              WiringReader.KEYS.stream())
          .toList();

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
    PowerReader powers =
        new PowerReader(
            region.name(),
            region.band(frequencyHz, modulation.bandwidthHz()).orElseThrow().maxEirpDbm());
    Hat commonHat = hat(table, chip(type), usualHat(chip(type)));
    RadioWiring commonWiring = WiringReader.read(table, commonHat.wiring());
    Power commonPower = powers.read(table, commonHat, Power.USUAL, false);
    Map<Integer, Board> boards = new HashMap<>();
    for (int i = 0; i < nodes.size(); i++) {
      Section own = nodeTables.get(i).table("radio");
      Chip chip = chip(own.choice("type", type, List.of("sx1276", "sx1262")));
      boolean sameChip = chip == commonWiring.chip();
      Hat hat = hat(own, chip, sameChip ? commonHat : usualHat(chip));
      RadioWiring wiring =
          WiringReader.read(own, sameChip && !own.has("hat") ? commonWiring : hat.wiring());
      Power power = powers.read(own, hat, commonPower, hat == commonHat);
      int slot = own.integer("slot", i % slots + 1, 1, slots) - 1;
      boards.put(nodes.get(i).id(), new Board(hat, wiring, tuning(power), slot));
    }
    return new LoraConfig(tuning(commonPower), slots, Map.copyOf(boards));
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

  private static Hat hat(Section keys, Chip chip, Hat usual) {
    List<String> labels = Arrays.stream(Hat.values()).map(Hat::label).toList();
    Hat named = Hat.values()[labels.indexOf(keys.choice("hat", usual.label(), labels))];
    if (named.wiring().chip() == chip) {
      return named;
    }
    keys.problem(
        "hat", "carries another chip; add type = \"%s\"".formatted(named.wiring().chip().label()));
    return usual;
  }

  private ChannelSettings tuning(Power power) {
    return new ChannelSettings(
        region, frequencyHz, modulation, power.chipDbm(), power.amplifierDb() + power.antennaDbi());
  }

  private static Chip chip(String type) {
    return Chip.valueOf(type.toUpperCase(Locale.ROOT));
  }

  private static Hat usualHat(Chip chip) {
    return chip == Chip.SX1276 ? Hat.ADAFRUIT_RFM95W : Hat.WAVESHARE_SX1262;
  }
}
