package starling.radio.lora;

/**
 * How a network shares the channel; the same at every node. A step has equal phases, a phase has
 * one or more equal cycles, and a cycle has one slot for each node, with a guard at either end.
 *
 * @param phases the phases of a step: one for readings and one for each round
 * @param nodes the slots in a cycle: one for each node, unless distant nodes share
 * @param frameIntervalNanos the longest usual time between two frames of one node
 * @param stepAirtimeNanos the most that a node usually transmits in one step
 */
public record SlotPlan(
    long periodNanos, int phases, int nodes, long frameIntervalNanos, long stepAirtimeNanos) {
  /** What a frame takes beyond its time on air: loading it, starting a TCXO, turning round. */
  public static final long TURNAROUND_NANOS = 8_000_000;

  /** How late the node's thread may wake without missing a slot that is just long enough. */
  private static final long WAKE_UP_NANOS = 4_000_000;

  /** Checks the ranges. */
  public SlotPlan {
    if (periodNanos <= 0 || phases < 1 || nodes < 1 || frameIntervalNanos < periodNanos) {
      throw new IllegalArgumentException(
          "a slot plan needs a period, a phase, a node, and a frame interval of at least a period");
    }
  }

  /**
   * The quiet time at each end of a slot. The two together cover 10 ms of polling delay, and clocks
   * 80 ppm apart that have missed four frames in a row.
   */
  public long guardNanos() {
    return 5_000_000 + frameIntervalNanos / 5000;
  }

  /** Long phases get several cycles, so that greetings and relayed frames do not wait a step. */
  int cyclesPerStep(Modulation modulation) {
    long ampleSlotNanos = 4 * (guardNanos() + modulation.airtimeNanos(Modulation.MAX_BYTES));
    return phases
        * (int) Math.max(1, Math.min(1000, periodNanos / phases / nodes / ampleSlotNanos));
  }

  /** The time from one of a node's slots to its next. */
  public long cycleNanos(Modulation modulation) {
    return periodNanos / cyclesPerStep(modulation);
  }

  /** The length of a slot, guards included. */
  public long slotNanos(Modulation modulation) {
    return cycleNanos(modulation) / nodes;
  }

  /** The longest frame that a slot holds. */
  public int maxFrameBytes(Modulation modulation) {
    return modulation.bytesWithin(usableNanos(modulation) - TURNAROUND_NANOS);
  }

  /** The time for frames in one slot, each of which takes its air time and a turnaround. */
  public long usableNanos(Modulation modulation) {
    return slotNanos(modulation) - 2 * guardNanos() - WAKE_UP_NANOS;
  }

  /** The slots that each node has in a phase. */
  public int slotsPerPhase(Modulation modulation) {
    return cyclesPerStep(modulation) / phases;
  }
}
