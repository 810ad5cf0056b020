package starling.simulation;

import java.util.List;
import java.util.SplittableRandom;
import starling.config.Network;
import starling.settings.Section;

/**
 * How the truth at each node's place differs from the common one in a run: an offset, and waves.
 */
final class LocalVariation {
  /** The waves' cycles, as shares of the stated one. No two have a common period. */
  private static final double[] CYCLES = {1, 0.618, 0.271};

  /**
   * The [simulation.places] table.
   *
   * @param axes bit a is set if axis a differs from place to place
   * @param offset the standard deviation of the places' lasting offsets
   * @param wander the standard deviation of each place's own waves
   */
  record Settings(int axes, double offset, double wander, long cycleNanos) {
    static Settings read(Section table, Network network) {
      List<String> names = network.subject().axes();
      int axes = table.has("axes") ? 0 : network.localAxes();
      for (String name : table.texts("axes")) {
        if (names.contains(name)) {
          axes |= 1 << names.indexOf(name);
        } else {
          table.unknown("axes", name, names);
        }
      }
      if (axes == 0 && !table.keys().isEmpty() && !table.has("axes")) {
        table.problem("axes", "is missing; list the axes that differ, here or in model.local");
      }
      return new Settings(
          axes,
          table.number("offset", 2, 0, 1e15),
          table.number("wander", 0.2, 0, 1e15),
          table.nanos("cycle", 500 * network.periodNanos()));
    }
  }

  private final Settings settings;
  private final int axisCount;
  private final double[] offsets;
  private final double[] phases;

  LocalVariation(Settings settings, Network network, SplittableRandom random) {
    this.settings = settings;
    axisCount = network.subject().axes().size();
    offsets = new double[settings.axes == 0 ? 0 : network.nodes().size() * axisCount];
    phases = random.doubles((long) offsets.length * CYCLES.length, 0, 2 * Math.PI).toArray();
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = settings.offset * random.nextGaussian();
    }
  }

  /** Whether any axis differs. */
  boolean differ() {
    return settings.axes != 0;
  }

  /** What to add to the common truth at a node, by its place in the file. */
  double at(int node, int axis, long nanos) {
    if ((settings.axes >> axis & 1) == 0) {
      return 0;
    }
    int at = node * axisCount + axis;
    double waves = 0;
    for (int i = 0; i < CYCLES.length; i++) {
      double turns = nanos / (CYCLES[i] * settings.cycleNanos);
      waves += StrictMath.sin(2 * Math.PI * turns + phases[at * CYCLES.length + i]);
    }
    return offsets[at] + settings.wander * waves * Math.sqrt(2.0 / CYCLES.length);
  }
}
