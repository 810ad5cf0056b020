package starling.virtual;

import java.util.Objects;
import java.util.SplittableRandom;
import starling.config.LoraConfig;
import starling.config.LoraLoad;
import starling.config.Network;
import starling.config.NodeConfig;
import starling.radio.lora.ChannelSettings;
import starling.radio.lora.LoraLink;
import starling.radio.lora.SlotPlan;
import starling.radio.lora.emulation.Air;
import starling.radio.lora.emulation.EmulatedRadio;

/**
 * Puts every host of a virtual network on an emulated LoRa chip, behind the real driver, and joins
 * the chips by a simulated channel. The channel takes the place of the network's {@link Medium}.
 * Hosts are numbered by their place, from 0.
 */
public final class VirtualLora {
  /** Loss grows by this much with each tenfold of distance, as among trees or buildings. */
  private static final double DB_PER_DECADE = 30;

  /** The loss between antennas a few metres apart. */
  private static final double LEAST_LOSS_DB = 40;

  private final Air air;
  private final EmulatedRadio[] chips;
  private final long[] airtimeNanos;
  private Air.Observer observer = (host, startNanos, nanos) -> {};

  /** The same with the positions in the network file. */
  public VirtualLora(VirtualNetwork virtual, Network network, double rangeMetres, long seed) {
    this(
        virtual,
        network,
        network.nodes().stream().map(NodeConfig::position).toArray(double[][]::new),
        rangeMetres,
        seed);
  }

  /**
   * Call it before any host boots.
   *
   * @param network the one that {@code virtual} was made from; its radio must be LoRa
   * @param positions of each host, in metres; a missing coordinate is 0
   * @param rangeMetres how far a frame sent at the network's power is heard; may be infinite
   */
  public VirtualLora(
      VirtualNetwork virtual,
      Network network,
      double[][] positions,
      double rangeMetres,
      long seed) {
    LoraConfig lora = Objects.requireNonNull(network.radio().lora(), "the radio is not LoRa");
    int count = virtual.hosts().size();
    if (positions.length != count || !(rangeMetres > 0)) {
      throw new IllegalArgumentException("each host needs a position, and the range must be > 0");
    }
    air = new Air(count, virtual::nowNanos);
    chips = new EmulatedRadio[count];
    airtimeNanos = new long[count];
    SlotPlan plan = new LoraLoad(network).slotPlan();
    SplittableRandom random = new SplittableRandom(seed);
    for (VirtualHost host : virtual.hosts()) {
      int id = host.plan().id();
      EmulatedRadio chip = air.add(lora.board(id).wiring());
      chips[host.index] = chip;
      host.setInterrupts(air::nextEventNanos);
      host.setLinks(
          booted ->
              lora.link(
                  chip,
                  id,
                  plan,
                  booted.memory(LoraConfig.LEDGER, LoraLink.LEDGER_WORDS),
                  random.nextLong()));
      for (int other = 0; other < host.index; other++) {
        double metres = distance(positions[host.index], positions[other]);
        air.setLoss(host.index, other, lossDb(lora.tuning(), metres / rangeMetres));
      }
    }
    air.observe(
        (sender, startNanos, nanos) -> {
          airtimeNanos[sender] += nanos;
          observer.sent(sender, startNanos, nanos);
          for (int i = 0; i < count; i++) {
            virtual.wake(virtual.hosts().get(i), startNanos + nanos);
          }
        });
  }

  /** Sets who is told of each frame as it starts, in true time. */
  public void observe(Air.Observer newObserver) {
    observer = newObserver;
  }

  /** A host's chip, for faults to be injected. */
  public EmulatedRadio chip(int host) {
    return chips[host];
  }

  /** The frames sent so far. */
  public long framesSent() {
    return air.framesSent();
  }

  /** Of those, the ones that some chip in range lost to another frame, its own included. */
  public long framesCollided() {
    return air.framesCollided();
  }

  /** How long a host has transmitted for, over all its boots. */
  public long airtimeNanos(int host) {
    return airtimeNanos[host];
  }

  private static double lossDb(ChannelSettings tuning, double shareOfRange) {
    double atRangeDb = tuning.powerDbm() - Air.sensitivityDbm(tuning.modulation());
    return Math.max(LEAST_LOSS_DB, atRangeDb + DB_PER_DECADE * StrictMath.log10(shareOfRange));
  }

  private static double distance(double[] a, double[] b) {
    double squares = 0;
    for (int i = 0; i < Math.max(a.length, b.length); i++) {
      double apart = (i < a.length ? a[i] : 0) - (i < b.length ? b[i] : 0);
      squares += apart * apart;
    }
    return Math.sqrt(squares);
  }
}
