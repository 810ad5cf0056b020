package starling.config;

import java.security.SecureRandom;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;
import starling.board.KernelRadioPort;
import starling.node.Schedule;
import starling.radio.Link;
import starling.radio.lora.ChannelSettings;
import starling.radio.lora.Hat;
import starling.radio.lora.LoraLink;
import starling.radio.lora.Modulation;
import starling.radio.lora.RadioPort;
import starling.radio.lora.RadioWiring;
import starling.radio.lora.SlotPlan;
import starling.radio.lora.emulation.SharedAir;

/**
 * A network's LoRa channel, and each node's board on it.
 *
 * @param tuning the channel, at the power of a node that states none of its own
 * @param slots how many slots a cycle has
 * @param boards by node id
 */
public record LoraConfig(ChannelSettings tuning, int slots, Map<Integer, Board> boards) {
  /** The name under which a node's state keeps its air time. */
  public static final String LEDGER = "radio.airtime";

  /**
   * One node's radio.
   *
   * @param hat the preset that the wiring started from
   * @param slot from 0
   */
  public record Board(Hat hat, RadioWiring wiring, ChannelSettings tuning, int slot) {
    /** The share of any hour for which it may transmit. */
    public double dutyCycle() {
      return tuning.dutyCycle(wiring.chip());
    }
  }

  /** A node's radio. */
  public Board board(int id) {
    return Objects.requireNonNull(boards.get(id));
  }

  /** The longest frame that the chip, the region's dwell time and an hour's budget allow. */
  int maxFrameBytes() {
    return boards.values().stream()
        .mapToInt(board -> LoraLink.maxFrameBytes(board.wiring.chip(), board.tuning))
        .min()
        .orElse(Modulation.MAX_BYTES);
  }

  /** Where readings are all that is sent, the slots spread over the steps of a whole batch. */
  SlotPlan slotPlan(long periodNanos, int phases, int batch, long airtimeNanos) {
    long intervalNanos = Math.min(periodNanos, Long.MAX_VALUE / 8 / batch) * batch;
    return phases <= 1
        ? new SlotPlan(intervalNanos, 1, slots, intervalNanos, airtimeNanos)
        : new SlotPlan(periodNanos, phases, slots, periodNanos, airtimeNanos);
  }

  /** A long step does not wait out all its cycles: a phase has one for each hop, and a spare. */
  Schedule schedule(long periodNanos, int phases, int hops, int batch) {
    long cycleNanos = slotPlan(periodNanos, phases, batch, 0).cycleNanos(tuning.modulation());
    return Schedule.slotted(periodNanos, phases, cycleNanos, hops + 1);
  }

  /** With a carrier, the chip is emulated, and its channel reaches other processes over that. */
  Link open(Network network, int id, AtomicLongArray ledger, @Nullable Link carrier) {
    RadioWiring wiring = board(id).wiring;
    RadioPort port =
        carrier == null
            ? new KernelRadioPort(wiring)
            : new SharedAir(
                carrier, wiring, network.topology().indexOf(id), network.nodes().size());
    return link(port, id, new LoraLoad(network).slotPlan(), ledger, new SecureRandom().nextLong());
  }

  /** A node's link over a given port. */
  public LoraLink link(RadioPort port, int id, SlotPlan plan, AtomicLongArray ledger, long seed) {
    Board board = board(id);
    return new LoraLink(port, board.wiring, board.tuning, plan, board.slot, ledger, seed);
  }
}
