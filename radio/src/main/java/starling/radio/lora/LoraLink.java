package starling.radio.lora;

import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import starling.radio.Link;
import starling.radio.LinkCounter;

/**
 * A link over one LoRa chip: it sends only in this node's slots and within the region's air time,
 * and runs on without the chip for as long as that is faulty.
 *
 * <p>While the interrupt pin proves reliable, {@link #poll} asks to be called only once a second
 * and {@link #await} watches the pin. A simulation, which does not call {@code await}, polls a node
 * whenever {@link #signalled} is true.
 */
public final class LoraLink implements Link {
  /** The least length of the ledger in which air time is kept across restarts. */
  public static final int LEDGER_WORDS = AirtimeBudget.WORDS;

  /** The share of a duty cycle that steady traffic can use. */
  public static final double USABLE_BUDGET = 0.999 * AirtimeBudget.USABLE;

  private static final long PIN_WATCH_NANOS = 2_000_000;
  private static final String OVER_BUDGET =
      "the hour's air time is spent, so frames wait; if this lasts, lengthen network.period or"
          + " raise radio.batch";

  private final long[] counts = new long[LinkCounter.values().length];
  private final ReceiveQueue inbox = new ReceiveQueue();
  private final Modulation modulation;
  private final Transceiver chip;
  private final ChipSupervisor radio;
  private final SlotSync slots;
  private final AirtimeBudget budget;
  private final int maxFrameBytes;
  private boolean waitingForBudget;
  private boolean overBudget;

  /**
   * Opens a link. The chip is first touched by {@link #poll}.
   *
   * @param slot this node's position in the network's list of nodes, from 0
   * @param ledger {@link #LEDGER_WORDS} words, zeros or as last saved. Save it once before the
   *     first poll, then within 90 s of any change, and after {@link #close}.
   * @param seed differs from boot to boot, and between two nodes that were given the same id
   */
  public LoraLink(
      RadioPort port,
      RadioWiring wiring,
      ChannelSettings tuning,
      SlotPlan plan,
      int slot,
      AtomicLongArray ledger,
      long seed) {
    Chip type = wiring.chip();
    if (tuning.powerDbm() < type.minPowerDbm() || tuning.powerDbm() > type.maxPowerDbm()) {
      throw new IllegalArgumentException("an " + type + " cannot send at " + tuning.powerDbm());
    }
    if (slot < 0 || slot >= plan.nodes()) {
      throw new IllegalArgumentException("no slot " + slot + " among " + plan.nodes() + " nodes");
    }
    modulation = tuning.modulation();
    maxFrameBytes = Math.min(maxFrameBytes(type, tuning), plan.maxFrameBytes(modulation));
    chip = Transceiver.of(port, wiring, tuning);
    radio = new ChipSupervisor(port, chip, inbox, plan.frameIntervalNanos(), counts);
    slots = new SlotSync(plan, modulation, slot, seed);
    long burstNanos = 2 * plan.stepAirtimeNanos() + modulation.airtimeNanos(maxFrameBytes);
    budget = new AirtimeBudget(ledger, tuning.dutyCycle(type), burstNanos);
  }

  /** The longest frame that fits the chip, the region's dwell time and the budget. */
  public static int maxFrameBytes(Chip chip, ChannelSettings tuning) {
    Modulation modulation = tuning.modulation();
    long dwellNanos = tuning.region().maxFrameNanos(modulation.bandwidthHz());
    long hourNanos = (long) (USABLE_BUDGET * tuning.dutyCycle(chip) * AirtimeBudget.HOUR_NANOS);
    return modulation.bytesWithin(Math.min(dwellNanos, hourNanos));
  }

  @Override
  public int maxFrameBytes() {
    return maxFrameBytes;
  }

  @Override
  public long poll(long nowNanos) {
    slots.start(nowNanos);
    budget.advance(nowNanos);
    return radio.poll(nowNanos);
  }

  @Override
  public int receive(long nowNanos, byte[] frame) {
    return inbox.take(frame);
  }

  /**
   * Only the time on air is sure. A wait in the inbox is left out: it would count from a reading of
   * the clock made before the chip was read, and so could hold a stall from before the frame came.
   */
  @Override
  public long transitNanos(long nowNanos) {
    long airtimeNanos = modulation.airtimeNanos(inbox.takenLength());
    // Less 250 ppm, for a sender whose crystal runs fast.
    return airtimeNanos - airtimeNanos / 4000;
  }

  @Override
  public void heard(long nowNanos, int sender, long senderNetworkNanos, boolean fresh) {
    slots.heard(nowNanos, senderNetworkNanos, fresh);
  }

  /** A frame that is too long gets 0, so that {@link #send} drops it and the next can go. */
  @Override
  public long sendDelayNanos(long nowNanos, long networkNanos, int length) {
    if (!carries(length)) {
      return 0;
    }
    slots.start(nowNanos);
    long airtimeNanos = modulation.airtimeNanos(length);
    long slotDelayNanos = slots.delayNanos(nowNanos, networkNanos, airtimeNanos);
    if (slotDelayNanos > 0) {
      return slotDelayNanos;
    }
    long budgetDelayNanos = budget.delayNanos(nowNanos, airtimeNanos);
    if (budgetDelayNanos > 0) {
      counts[LinkCounter.BUDGET_WAITS.ordinal()] += waitingForBudget ? 0 : 1;
      waitingForBudget = true;
      overBudget |= budget.exhausted(airtimeNanos);
      return budgetDelayNanos;
    }
    return radio.readyDelayNanos(nowNanos);
  }

  /** The budget is checked again here, so that no caller's mistake can break the law. */
  @Override
  public void send(long nowNanos, byte[] frame, int length) {
    long airtimeNanos = modulation.airtimeNanos(length);
    if (!carries(length) || budget.delayNanos(nowNanos, airtimeNanos) > 0 || !radio.listening()) {
      counts[LinkCounter.SEND_ERRORS.ordinal()]++;
      return;
    }
    budget.charge(nowNanos, airtimeNanos);
    counts[LinkCounter.AIRTIME_MICROS.ordinal()] += airtimeNanos / 1000;
    waitingForBudget = false;
    // Cleared only with room to spare, or a node at its limit would log at every frame.
    overBudget &= budget.used() > 0.95;
    radio.send(nowNanos, frame, length, airtimeNanos);
  }

  /** Whether the chip is set up and receiving. */
  public boolean listening() {
    return radio.listening();
  }

  /** Whether a poll now would do something sooner than the last one asked for. */
  public boolean signalled() {
    return !inbox.isEmpty() || radio.signalled();
  }

  @Override
  public void await(long nanos) {
    long startNanos = System.nanoTime();
    long leftNanos = nanos;
    while (leftNanos > 0 && !signalled() && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(radio.watchesPin() ? Math.min(leftNanos, PIN_WATCH_NANOS) : leftNanos);
      leftNanos = nanos - (System.nanoTime() - startNanos);
    }
  }

  /** The signal strength of the last good packet; NaN before the first. */
  @Override
  public double rssiDbm() {
    return chip.rssiDbm;
  }

  @Override
  public String problem() {
    return radio.problem().isEmpty() && overBudget ? OVER_BUDGET : radio.problem();
  }

  @Override
  public boolean heldBack() {
    return radio.problem().isEmpty() && (overBudget || waitingForBudget);
  }

  @Override
  public long count(LinkCounter counter) {
    return counts[counter.ordinal()];
  }

  @Override
  public void close() {
    radio.close();
    budget.close();
  }

  private boolean carries(int length) {
    return length >= 1 && length <= maxFrameBytes;
  }
}
