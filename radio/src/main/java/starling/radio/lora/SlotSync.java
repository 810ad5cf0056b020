package starling.radio.lora;

/**
 * Says when it is this node's turn, and finds the slots when its own time is not the network's.
 *
 * <ul>
 *   <li>After boot it listens before it talks.
 *   <li>It keeps to the slots of the nodes that it hears: by their time, until that and its own are
 *       the same. A frame that is not fresh serves as a hint when there is no fresh one.
 *   <li>While it hears nobody it takes a random slot in each cycle, since two nodes that always
 *       sent together would never meet.
 * </ul>
 */
final class SlotSync {
  private static final long MAX_LISTEN_NANOS = 30_000_000_000L;

  /** Polling makes a neighbour's time look this much earlier than it is, at most. */
  private static final long HEARING_DELAY_NANOS = 20_000_000;

  /** Someone's network time, kept as its lead over this node's monotonic clock. */
  private static final class Reference {
    boolean known;
    long leadNanos;
    long heardNanos;
  }

  private final Reference fresh = new Reference();
  private final Reference hint = new Reference();
  private final SlotPlan plan;
  private final int index;
  private final long seed;
  private final int cycles;
  private final long cycleNanos;
  private final long slotNanos;
  private final long jitterNanos;
  private final long memoryNanos;
  private final long toleranceNanos;
  private boolean started;
  private long listenUntilNanos;

  SlotSync(SlotPlan plan, Modulation modulation, int index, long seed) {
    this.plan = plan;
    this.index = index;
    this.seed = mix(seed) + index;
    cycles = plan.cyclesPerStep(modulation);
    cycleNanos = plan.periodNanos() / cycles;
    slotNanos = plan.slotNanos(modulation);
    // Spare time in the slot lets two nodes with one id, or two groups that have not met, hear
    // each other sooner or later. Room is kept for a step's frames and a long greeting.
    long neededNanos = plan.stepAirtimeNanos() + modulation.airtimeNanos(128);
    jitterNanos = Math.max(0, plan.usableNanos(modulation) - neededNanos) / 2;
    memoryNanos = Math.max(4 * plan.frameIntervalNanos(), 3_000_000_000L);
    toleranceNanos = plan.guardNanos() + HEARING_DELAY_NANOS;
  }

  /** Called with the time of the first poll, and ignored after it. */
  void start(long nowNanos) {
    if (!started) {
      started = true;
      long listenNanos = Math.min(plan.frameIntervalNanos() + slotNanos, MAX_LISTEN_NANOS);
      listenUntilNanos = nowNanos + (plan.nodes() == 1 ? 0 : listenNanos);
    }
  }

  void heard(long nowNanos, long senderNetworkNanos, boolean isFresh) {
    listenUntilNanos = nowNanos;
    Reference reference = isFresh ? fresh : hint;
    long leadNanos = senderNetworkNanos - nowNanos;
    // The latest time wins in the end, so a node that is behind does not displace it.
    if (!recent(nowNanos, reference) || leadNanos - reference.leadNanos > -toleranceNanos) {
      reference.known = true;
      reference.leadNanos = leadNanos;
      reference.heardNanos = nowNanos;
    }
  }

  /** How long until a frame can start and still end inside this node's slot; 0 if it can now. */
  long delayNanos(long nowNanos, long networkNanos, long airtimeNanos) {
    if (nowNanos - listenUntilNanos < 0) {
      return listenUntilNanos - nowNanos;
    }
    long ownLeadNanos = networkNanos - nowNanos;
    Reference reference = usable(nowNanos, fresh, ownLeadNanos) ? fresh : hint;
    boolean alone = !usable(nowNanos, reference, ownLeadNanos);
    long timeNanos =
        alone || agrees(reference, ownLeadNanos) ? networkNanos : nowNanos + reference.leadNanos;

    long inStepNanos = Math.floorMod(timeNanos, plan.periodNanos());
    long inStep = Math.min(inStepNanos / cycleNanos, cycles - 1);
    long cycle = Math.floorDiv(timeNanos, plan.periodNanos()) * cycles + inStep;
    long inCycleNanos = inStepNanos - inStep * cycleNanos;
    long lastStartNanos =
        (slot(cycle, alone) + 1) * slotNanos
            - plan.guardNanos()
            - SlotPlan.TURNAROUND_NANOS
            - airtimeNanos;
    if (inCycleNanos <= lastStartNanos) {
      return Math.max(0, firstStartNanos(cycle, alone, airtimeNanos) - inCycleNanos);
    }
    return Math.max(1, cycleNanos - inCycleNanos + firstStartNanos(cycle + 1, alone, airtimeNanos));
  }

  private long firstStartNanos(long cycle, boolean alone, long airtimeNanos) {
    long spareNanos = slotNanos - 2 * plan.guardNanos() - SlotPlan.TURNAROUND_NANOS - airtimeNanos;
    long delayNanos = Math.floorMod(mix(mix(seed) ^ cycle), jitterNanos + 1);
    return slot(cycle, alone) * slotNanos
        + plan.guardNanos()
        + Math.min(delayNanos, spareNanos / 2);
  }

  private int slot(long cycle, boolean alone) {
    return alone ? Math.floorMod(mix(mix(~seed) ^ cycle), plan.nodes()) : index;
  }

  /** A time that differs from this node's is short-lived: its owner may adopt this node's. */
  private boolean usable(long nowNanos, Reference reference, long ownLeadNanos) {
    return recent(nowNanos, reference)
        && (agrees(reference, ownLeadNanos)
            || nowNanos - reference.heardNanos <= plan.frameIntervalNanos() + slotNanos);
  }

  private boolean agrees(Reference reference, long ownLeadNanos) {
    return Math.abs(reference.leadNanos - ownLeadNanos) <= toleranceNanos;
  }

  private boolean recent(long nowNanos, Reference reference) {
    return reference.known && nowNanos - reference.heardNanos <= memoryNanos;
  }

  /** The SplitMix64 finaliser: random-looking, yet the same whenever the node asks. */
  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }
}
