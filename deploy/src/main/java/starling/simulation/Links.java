package starling.simulation;

import java.util.Arrays;
import java.util.SplittableRandom;
import starling.config.Network;
import starling.settings.Section;
import starling.virtual.Medium;

/** One run's loss, outages, delays and partitions, for each frame and receiver apart. */
final class Links implements Medium {
  /**
   * What a scenario says of its links.
   *
   * @param burstLoss the share of the time for which a link is out, in bursts
   * @param burstNanos a burst's mean length
   * @param range of a LoRa radio, in metres
   */
  record Settings(
      double loss,
      double burstLoss,
      long burstNanos,
      long delayNanos,
      long jitterNanos,
      double range) {
    static Settings read(Section root, Network network) {
      Section table = root.table("simulation").table("links");
      long usualBurstNanos = 5 * network.periodNanos();
      return new Settings(
          root.table("radio").number("loss", 0, 0, 1),
          table.number("burst_loss", 0, 0, 0.99),
          table.nanos("burst_length", usualBurstNanos),
          length(table, "delay"),
          length(table, "jitter"),
          root.table("simulation")
              .table("layout")
              .positive("radio_range", Double.POSITIVE_INFINITY));
    }
  }

  private final Settings settings;
  private final ActiveFaults activeFaults;
  private final SplittableRandom random;

  // By sender and then receiver: who that is, whether the link is out, and until when that holds.
  private final int[][] receivers;
  private final boolean[][] out;
  private final long[][] untilNanos;

  Links(Settings settings, Network network, ActiveFaults activeFaults, SplittableRandom random) {
    this.settings = settings;
    this.activeFaults = activeFaults;
    this.random = random;
    int count = settings.burstLoss > 0 ? network.nodes().size() : 0;
    receivers = new int[count][];
    out = new boolean[count][];
    untilNanos = new long[count][];
    for (int from = 0; from < count; from++) {
      receivers[from] =
          network.topology().linked(network.nodes().get(from).id()).stream()
              .mapToInt(network.topology()::indexOf)
              .sorted()
              .toArray();
      out[from] = new boolean[receivers[from].length];
      untilNanos[from] = new long[receivers[from].length];
      for (int link = 0; link < out[from].length; link++) {
        out[from][link] = random.nextDouble() < settings.burstLoss;
        untilNanos[from][link] = spell(out[from][link]);
      }
    }
  }

  /** A length of time that may be zero or absent. */
  static long length(Section table, String key) {
    boolean zero = table.hasText(key) && table.text(key, "").matches("0+(\\.0*)?\\s*[a-z]*");
    long nanos = zero ? 0 : table.nanos(key, 0);
    if (nanos > SimulatedWorld.YEAR_NANOS) {
      table.problem(key, "must be at most 365d");
    }
    return nanos;
  }

  @Override
  public long delayNanos(int from, int to, long nowNanos, byte[] frame, int length) {
    if (activeFaults.of(from).side != activeFaults.of(to).side
        || (settings.loss > 0 && random.nextDouble() < settings.loss)
        || (receivers.length > 0 && inBurst(from, to, nowNanos))) {
      return LOST;
    }
    return settings.delayNanos
        + (settings.jitterNanos > 0 ? random.nextLong(settings.jitterNanos) : 0);
  }

  private boolean inBurst(int from, int to, long nowNanos) {
    int link = Arrays.binarySearch(receivers[from], to);
    if (link < 0) {
      return false;
    }
    // Spells have no memory, so after a long silence a fresh draw is as good as walking through.
    if (nowNanos - untilNanos[from][link] > 100.0 * settings.burstNanos / settings.burstLoss) {
      out[from][link] = random.nextDouble() < settings.burstLoss;
      untilNanos[from][link] = nowNanos + spell(out[from][link]);
    }
    while (untilNanos[from][link] <= nowNanos) {
      out[from][link] = !out[from][link];
      untilNanos[from][link] += spell(out[from][link]);
    }
    return out[from][link];
  }

  private long spell(boolean isOut) {
    double mean = settings.burstNanos * (isOut ? 1 : (1 - settings.burstLoss) / settings.burstLoss);
    return 1 + (long) Math.min(mean * random.nextExponential(), 1e18);
  }
}
