package starling.cli;

import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import starling.config.LoraConfig;
import starling.config.LoraLoad;
import starling.config.Network;
import starling.config.UdpConfig;
import starling.input.Durations;
import starling.radio.lora.ChannelSettings;
import starling.radio.lora.Modulation;
import starling.radio.lora.Region;
import starling.radio.lora.SlotPlan;

/** What {@code check} says of the radio, as lines of a topic and a text. */
final class RadioSummary {
  private static final long MILLISECOND = 1_000_000;

  private RadioSummary() {}

  static void describe(Network network, BiConsumer<String, String> lines) {
    LoraConfig lora = network.radio().lora();
    if (lora == null) {
      lines.accept("radio", udp(network));
      return;
    }
    LoraLoad load = new LoraLoad(network);
    lines.accept("radio", channel(lora.tuning()));
    lines.accept(
        "boards",
        network.nodes().stream()
            .map(node -> lora.board(node.id()))
            .map(RadioSummary::board)
            .distinct()
            .collect(Collectors.joining(", ")));
    Modulation modulation = lora.tuning().modulation();
    SlotPlan plan = load.slotPlan();
    lines.accept(
        "slots",
        "%d of %s; frames of up to %d bytes take %s"
            .formatted(
                lora.slots(),
                Durations.format(plan.slotNanos(modulation) / MILLISECOND * MILLISECOND),
                load.frameBytes(),
                Durations.format(modulation.airtimeNanos(load.frameBytes()))));
    LoraLoad.Use use = load.use();
    lines.accept(
        "air time",
        "%s at node %d, %s; the shortest legal period is %s"
            .formatted(
                LoraLoad.percent(use.share()),
                use.node(),
                use.limit() == 1
                    ? "with no limit"
                    : "of a limit of " + LoraLoad.percent(use.limit()),
                Durations.format(load.shortestPeriodNanos().orElse(network.periodNanos()))));
  }

  private static String board(LoraConfig.Board board) {
    ChannelSettings tuning = board.tuning();
    String text = board.hat().label() + " at " + tuning.powerDbm() + " dBm";
    double eirpDbm = tuning.powerDbm() + tuning.antennaGainDbi();
    return board.hat().amplifierGainDb() == 0 ? text : text + " (%.2f dBm EIRP)".formatted(eirpDbm);
  }

  private static String channel(ChannelSettings tuning) {
    Modulation modulation = tuning.modulation();
    return "LoRa in %s at %s MHz, SF%d, %d kHz, coding rate 4/%d"
        .formatted(
            tuning.region(),
            Region.megahertz(tuning.frequencyHz()),
            modulation.spreadingFactor(),
            modulation.bandwidthHz() / 1000,
            modulation.codingRate());
  }

  private static String udp(Network network) {
    UdpConfig udp = network.radio().udp();
    if (udp.addresses().size() == network.nodes().size()) {
      return "UDP to listed addresses";
    }
    return "UDP; nodes find each other on port %d, over %s"
        .formatted(
            udp.discoveryPort(), udp.ipv4() ? (udp.ipv6() ? "IPv4 and IPv6" : "IPv4") : "IPv6");
  }
}
