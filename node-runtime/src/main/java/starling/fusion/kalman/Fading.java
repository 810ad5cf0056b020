package starling.fusion.kalman;

import java.util.List;
import starling.settings.Section;

/**
 * The strong tracking filter's fading factor (Zhou and Frank 1996): by how much the prediction's
 * covariance must grow to explain the recent innovations. Only the trace of their mean is kept.
 */
final class Fading {
  static final List<String> KEYS = List.of("forgetting", "weakening", "max_fading");

  /**
   * Its tuning.
   *
   * @param weakening how many times the stated noise an innovation may be before it counts
   * @param cap the largest factor; 1 turns fading off
   */
  record Settings(double forgetting, double weakening, double cap) {
    static final Settings OFF = new Settings(0, 1, 1);

    static Settings read(Section table, double weakening) {
      return new Settings(
          table.number("forgetting", 0.95, 0, 1),
          table.number("weakening", weakening, 1, 1e6),
          table.number("max_fading", 100, 1, 1e6));
    }

    boolean on() {
      return cap > 1;
    }
  }

  private final Settings settings;
  private boolean used;
  private double meanExcess;

  Fading(Settings settings) {
    this.settings = settings;
  }

  /**
   * The factor for this step.
   *
   * @param excess the squared innovation, less the weakened noise
   * @param explained the part of it that the process noise explains
   * @param carried the part that F P F' explains, which the factor scales
   */
  double factor(double excess, double explained, double carried) {
    double rho = settings.forgetting;
    meanExcess = used ? (rho * meanExcess + excess) / (1 + rho) : excess;
    used = Double.isFinite(meanExcess);
    double factor = (meanExcess - explained) / carried;
    return carried > 0 && factor > 1 ? Math.min(factor, settings.cap) : 1;
  }

  void reset() {
    used = false;
  }
}
