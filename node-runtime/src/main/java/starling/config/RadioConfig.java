package starling.config;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import starling.node.ReadingCodec;
import starling.node.Schedule;
import starling.node.SensorPlan;
import starling.radio.Link;
import starling.radio.frame.Encryption;
import starling.radio.frame.Endpoint;
import starling.radio.frame.Frame;
import starling.radio.lora.LoraLink;
import starling.radio.udp.UdpLink;
import starling.settings.Section;

/**
 * The [radio] table, and what each node's table adds to it.
 *
 * @param hops how many links a reading may cross
 * @param batch how many steps' readings go into one frame
 * @param udp with LoRa, only the loopback ports that carry an emulated channel
 * @param lora null if the radio is UDP
 */
public record RadioConfig(
    int hops, int batch, Encryption encryption, UdpConfig udp, @Nullable LoraConfig lora) {
  static final int MAX_BATCH = 120;
  private static final int MAX_HOPS = 32;

  static RadioConfig read(Section table, List<Section> nodeTables, List<NodeConfig> nodes) {
    String type = table.choice("type", "udp", List.of("udp", "sx1276", "sx1262"));
    int hops = table.integer("hops", 1, 1, MAX_HOPS);
    int batch = table.integer("batch", 1, 1, MAX_BATCH);
    Encryption encryption = encryption(table);
    UdpConfig udp = UdpConfig.read(table, nodeTables, nodes);
    boolean isUdp = type.equals("udp");
    // The other kind's keys only draw a warning, so that --set can switch one file between them.
    for (String key : table.keys()) {
      if ((isUdp ? LoraReader.KEYS : UdpConfig.KEYS).contains(key)) {
        table.warn(key, "is not used by " + type);
      }
    }
    if (!isUdp) {
      return new RadioConfig(
          hops, batch, encryption, udp, new LoraReader(table).read(type, nodeTables, nodes));
    }
    nodeTables.stream()
        .filter(node -> node.has("radio"))
        .findFirst()
        .ifPresent(node -> node.warn("radio", "is not used by udp"));
    return new RadioConfig(hops, batch, encryption, udp, null);
  }

  private static Encryption encryption(Section table) {
    if (!table.hasText("encrypt")) {
      return table.flag("encrypt", false) ? Encryption.REQUIRE : Encryption.OFF;
    }
    String stage = table.text("encrypt", "");
    if (!stage.equals("accept") && !stage.equals("send")) {
      table.problem("encrypt", "must be true or false, without quotes, or \"accept\" or \"send\"");
    }
    return stage.equals("send") ? Encryption.SEND : Encryption.ACCEPT;
  }

  /** Whether frames are dear, so that optional rounds default to none. */
  public boolean slow() {
    return lora != null;
  }

  /** The longest frame that the radio carries. A short LoRa slot may hold less. */
  public int maxFrameBytes() {
    return lora == null ? UdpLink.MAX_FRAME_BYTES : lora.maxFrameBytes();
  }

  /** The timing of a step of so many phases. */
  public Schedule schedule(long periodNanos, int phases) {
    return lora == null
        ? Schedule.prompt(periodNanos, phases, hops)
        : lora.schedule(periodNanos, phases, hops, batch);
  }

  /** Records a problem for whatever the radio cannot carry. */
  void check(Network network, Section root) {
    if (checkPayloads(network, root) && lora != null) {
      new LoraLoad(network).check(root);
    }
  }

  private boolean checkPayloads(Network network, Section root) {
    Section radio = root.table("radio");
    if (maxFrameBytes() < Endpoint.MIN_FRAME_BYTES) {
      radio.problem(
          "spreading_factor",
          "the region allows a frame only long enough for %d bytes, and nodes need %d to greet each other; lower it, or widen radio.bandwidth"
              .formatted(maxFrameBytes(), Endpoint.MIN_FRAME_BYTES));
      return false;
    }
    int room = maxFrameBytes() - Frame.OVERHEAD_BYTES;
    int roundBytes = Byte.BYTES + network.estimator().payloadBytes();
    if (roundBytes > room) {
      root.table("estimator")
          .problem(
              "type",
              "a round of %s takes %d bytes, and a frame has room for %d; use fewer states, or ufir with rounds = 0"
                  .formatted(network.estimatorName(), roundBytes, room));
      return false;
    }
    ReadingCodec codec = new ReadingCodec(network.subject().axes().size(), hops);
    for (NodeConfig node : network.nodes()) {
      for (SensorPlan sensor : node.sensors()) {
        int bytes = codec.bytes(sensor.axes().length, sensor.spec().varying(), hops > 1, true);
        if (bytes > room && network.estimator().sharesReadings()) {
          radio.problem(
              "type",
              "a reading of node %d takes %d bytes, and a frame has room for %d; measure fewer axes with one sensor"
                  .formatted(node.id(), bytes, room));
          return false;
        }
      }
    }
    return true;
  }

  /**
   * Opens a node's link.
   *
   * @param emulate whether to emulate the radio chip, and keep all traffic on loopback
   * @param memory gives numbers that outlive a boot, by name and length. Save them once after this
   *     call and before the node runs, so that a power cut cannot refill the air-time budget.
   */
  public Link open(
      Network network, int id, boolean emulate, BiFunction<String, Integer, AtomicLongArray> memory)
      throws IOException {
    if (lora == null) {
      return emulate ? udp.openLoopback(network, id) : udp.open(network, id);
    }
    AtomicLongArray ledger = memory.apply(LoraConfig.LEDGER, LoraLink.LEDGER_WORDS);
    return lora.open(network, id, ledger, emulate ? udp.openLoopback(network, id) : null);
  }
}
