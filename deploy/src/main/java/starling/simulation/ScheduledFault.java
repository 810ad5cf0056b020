package starling.simulation;

import starling.config.Network;
import starling.settings.Section;

/**
 * One [[simulation.fault]].
 *
 * @param nodes by place in the file, whether it strikes them
 * @param size in standard deviations of the sensor's noise; for a random fault, its mean steps
 * @param rate the chance of a spike in each reading, or of a random fault at each node and step
 */
record ScheduledFault(Kind kind, boolean[] nodes, Span span, double size, double rate) {
  enum Kind {
    /** The node is off, and boots afterwards. */
    REBOOT(0),
    /** No frame passes between these nodes and the others. */
    PARTITION(0),
    /** The sensors give nothing. */
    DEAD(0),
    /** They repeat their last reading. */
    STUCK(0),
    /** Some readings are far off. */
    SPIKES(50),
    /** The noise is larger by a factor. */
    NOISE(10),
    /** An offset grows with each step. */
    DRIFT(0.1),
    /** Any of the others, now and then. */
    RANDOM(20);

    final double usualSize;

    Kind(double usualSize) {
      this.usualSize = usualSize;
    }
  }

  static final double USUAL_SPIKE_RATE = 0.1;

  static ScheduledFault read(Section table, Network network) {

    table.require("type", "\"reboot\"");
    Kind kind = table.choice("type", Kind.values());
    if (kind == Kind.PARTITION) {
      table.require("nodes", "[1, 2]");
    }
    boolean chancy = kind == Kind.SPIKES || kind == Kind.RANDOM;
    return new ScheduledFault(
        kind,
        NodeLists.read(table, network),
        Span.read(table),
        kind.usualSize == 0
            ? 0
            : table.number(kind == Kind.RANDOM ? "steps" : "size", kind.usualSize),
        chancy ? table.number("rate", kind == Kind.SPIKES ? USUAL_SPIKE_RATE : 0.002, 0, 1) : 0);
  }
}
