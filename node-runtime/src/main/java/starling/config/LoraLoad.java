package starling.config;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import starling.fusion.EstimatorSetup;
import starling.input.Durations;
import starling.node.ReadingCodec;
import starling.node.Schedule;
import starling.node.SensorPlan;
import starling.radio.frame.Endpoint;
import starling.radio.frame.Frame;
import starling.radio.lora.LoraLink;
import starling.radio.lora.Modulation;
import starling.radio.lora.SlotPlan;
import starling.settings.Section;

/**
 * What a network asks of its LoRa channel when every sensor reports at every step, and whether the
 * region's duty cycle and the slots can carry that.
 */
public final class LoraLoad {
  private static final long MILLISECOND = 1_000_000;
  private static final long LONGEST_PERIOD_NANOS = 86_400_000 * MILLISECOND;

  /**
   * The air time of the node that is nearest its limit.
   *
   * @param share of all time, from 0 to 1
   * @param limit the duty cycle; 1 if there is none
   */
  public record Use(int node, double share, double limit) {
    boolean legal() {
      return limit == 1 || share <= LoraLink.USABLE_BUDGET * limit;
    }
  }

  /** The bytes of each reading that a node sends for one step: its own, and those it relays. */
  private record Sender(int node, double dutyCycle, List<Integer> own, List<Integer> relayed) {}

  private final Network network;
  private final LoraConfig lora;
  private final EstimatorSetup estimator;
  private final Modulation modulation;
  private final ReadingCodec codec;
  private final int phases;
  private final int roundBytes;
  private final int longestFrameBytes;
  private final List<Sender> senders;

  /** The load of a network whose radio is LoRa. */
  public LoraLoad(Network network) {
    this.network = network;
    lora = Objects.requireNonNull(network.radio().lora(), "the radio is not LoRa");
    estimator = network.estimator();
    modulation = lora.tuning().modulation();
    codec = new ReadingCodec(network.subject().axes().size(), network.radio().hops());
    phases = Schedule.phases(estimator);
    roundBytes = Frame.OVERHEAD_BYTES + Byte.BYTES + estimator.payloadBytes();
    longestFrameBytes = lora.maxFrameBytes();
    senders = network.nodes().stream().map(this::sender).toList();
  }

  private Sender sender(NodeConfig node) {
    List<Integer> own = new ArrayList<>();
    List<Integer> relayed = new ArrayList<>();
    if (estimator.sharesReadings()) {
      for (int origin : network.topology().within(node.id(), network.radio().hops() - 1)) {
        boolean other = origin != node.id();
        for (SensorPlan sensor : network.node(origin).sensors()) {
          int bytes = codec.bytes(sensor.axes().length, sensor.spec().varying(), other, other);
          (other ? relayed : own).add(bytes);
        }
      }
    }
    return new Sender(node.id(), lora.board(node.id()).dutyCycle(), own, relayed);
  }

  /** How the network shares the channel. */
  public SlotPlan slotPlan() {
    Trial trial = asWritten();
    long mostNanos = senders.stream().mapToLong(trial::burstNanos).max().orElse(0);
    return lora.slotPlan(network.periodNanos(), phases, network.radio().batch(), mostNanos);
  }

  /** The air time at the file's own period and batch. */
  public Use use() {
    return asWritten().use();
  }

  /** The longest frame that a node usually sends. */
  public int frameBytes() {
    Trial trial = asWritten();
    return senders.stream()
        .flatMap(sender -> trial.frames(sender, trial.batch, 0).stream())
        .reduce(estimator.rounds() > 0 ? roundBytes : 0, Math::max);
  }

  /** The shortest period, to two digits, that the law and the slots allow with the file's batch. */
  public OptionalLong shortestPeriodNanos() {
    for (long unit = MILLISECOND, digits = 1; digits * unit <= LONGEST_PERIOD_NANOS; digits++) {
      if (digits == 100) {
        digits = 10;
        unit *= 10;
      }
      if (new Trial(digits * unit, network.radio().batch()).fits()) {
        return OptionalLong.of(digits * unit);
      }
    }
    return OptionalLong.empty();
  }

  /** The smallest batch that fits at the file's period. */
  private OptionalInt smallestBatch() {
    boolean batches = estimator.sharesReadings() && estimator.takesLateReadings();
    return IntStream.rangeClosed(1, batches ? RadioConfig.MAX_BATCH : 1)
        .filter(batch -> new Trial(network.periodNanos(), batch).fits())
        .findFirst();
  }

  void check(Section root) {
    warnOfSharedSlots(root.table("radio"));
    Trial trial = asWritten();
    if (trial.fits()) {
      return;
    }
    Use use = trial.use();
    String cause =
        use.legal()
            ? "%d slots of %s are too short for the nodes' frames"
                .formatted(
                    lora.slots(), Durations.format(trial.plan.slotNanos(modulation) / 1000 * 1000))
            : "node %d would be on the air for %s of the time, and of its limit of %s it can use %s"
                .formatted(
                    use.node,
                    percent(use.share),
                    percent(use.limit),
                    percent(LoraLink.USABLE_BUDGET * use.limit));
    OptionalLong period = shortestPeriodNanos();
    OptionalInt batch = smallestBatch();
    root.table("network")
        .problem(
            "period",
            cause
                + (period.isPresent()
                    ? "; the shortest legal period is " + Durations.format(period.getAsLong())
                    : "; no period is long enough, so send less or lower radio.spreading_factor")
                + (batch.isPresent()
                    ? ", or keep this one with radio.batch = " + batch.getAsInt()
                    : ", and no radio.batch would fit this one"));
  }

  /** Two nodes may share a slot only if they are not linked, and no third is linked to both. */
  private void warnOfSharedSlots(Section radio) {
    for (NodeConfig node : network.nodes()) {
      int[] holders = new int[lora.slots()];
      holders[lora.board(node.id()).slot()] = node.id() + 1;
      for (int other : network.topology().linked(node.id())) {
        int slot = lora.board(other).slot();
        if (holders[slot] != 0) {
          radio.warn(
              "slots",
              "nodes %d and %d share slot %d, so their frames collide at node %d; add slots, or set slot under [node.radio]"
                  .formatted(holders[slot] - 1, other, slot + 1, node.id()));
          return;
        }
        holders[slot] = other + 1;
      }
    }
  }

  /** A share as a percentage of three digits. */
  public static String percent(double share) {
    String digits = String.format(Locale.ROOT, "%.3g", 100 * share);
    return new BigDecimal(digits).stripTrailingZeros().toPlainString() + " %";
  }

  private Trial asWritten() {
    return new Trial(network.periodNanos(), network.radio().batch());
  }

  /** The network at some period and batch. */
  private final class Trial {
    final long periodNanos;
    final int batch;
    final SlotPlan plan;
    final int slotFrameBytes;

    Trial(long periodNanos, int batch) {
      this.periodNanos = periodNanos;
      this.batch = batch;
      plan = lora.slotPlan(periodNanos, phases, batch, 0);
      slotFrameBytes = Math.min(longestFrameBytes, plan.maxFrameBytes(modulation));
    }

    boolean fits() {
      return slotFrameBytes >= Math.max(Endpoint.MIN_FRAME_BYTES, roundBytes)
          && senders.stream().allMatch(sender -> use(sender).legal() && fitsSlots(sender));
    }

    Use use() {
      return senders.stream()
          .map(this::use)
          .max(Comparator.comparingDouble(use -> use.share / use.limit))
          .orElseThrow();
    }

    private Use use(Sender sender) {
      double greetings =
          (double) modulation.airtimeNanos(Endpoint.MIN_FRAME_BYTES)
              / Schedule.utcGreetingNanos(periodNanos);
      double stepNanos = (double) readingsNanos(sender) / batch + roundsNanos();
      return new Use(sender.node, stepNanos / periodNanos + greetings, sender.dutyCycle);
    }

    long burstNanos(Sender sender) {
      return readingsNanos(sender) + roundsNanos();
    }

    private long readingsNanos(Sender sender) {
      return frames(sender, batch, 0).stream().mapToLong(modulation::airtimeNanos).sum();
    }

    private long roundsNanos() {
      return estimator.rounds() * modulation.airtimeNanos(roundBytes);
    }

    /** There must be room for one more step's readings, or a node once behind would stay so. */
    private boolean fitsSlots(Sender sender) {
      int slotsLeft = plan.slotsPerPhase(modulation);
      if (estimator.rounds() > 0 || !estimator.takesLateReadings()) {
        slotsLeft = Math.min(slotsLeft, network.radio().hops() + 1);
      }
      long leftNanos = 0;
      for (int bytes : frames(sender, batch + 1, 1)) {
        long frameNanos = modulation.airtimeNanos(bytes) + SlotPlan.TURNAROUND_NANOS;
        if (frameNanos > leftNanos) {
          slotsLeft--;
          leftNanos = plan.usableNanos(modulation);
        }
        leftNanos -= frameNanos;
        if (slotsLeft < 0 || leftNanos < 0) {
          return false;
        }
      }
      return true;
    }

    /** The lengths of the frames that carry so many steps' readings, filled in order. */
    List<Integer> frames(Sender sender, int steps, int newestAge) {
      // Slots that are too short are a fault of their own, and must not distort the air time.
      int limit = slotFrameBytes < Endpoint.MIN_FRAME_BYTES ? longestFrameBytes : slotFrameBytes;
      List<Integer> frames = new ArrayList<>();
      for (int age = newestAge + steps - 1; age >= newestAge; age--) {
        for (int bytes : sender.own) {
          append(frames, bytes + (age > 0 ? ReadingCodec.AGE_BYTES : 0), limit);
        }
        for (int bytes : sender.relayed) {
          append(frames, bytes, limit);
        }
      }
      return frames;
    }

    private void append(List<Integer> frames, int bytes, int limit) {
      int last = frames.size() - 1;
      if (last >= 0 && frames.get(last) + bytes <= limit) {
        frames.set(last, frames.get(last) + bytes);
      } else {
        frames.add(Frame.OVERHEAD_BYTES + bytes);
      }
    }
  }
}
