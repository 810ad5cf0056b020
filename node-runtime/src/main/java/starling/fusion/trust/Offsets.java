package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.limit;
import static starling.fusion.trust.Magnitudes.square;

/**
 * Learns what each sensor reads above the others, so that the estimate stays where it is when one
 * drops out or joins. Offsets are measured from a datum: the mean of the trusted sensors, or else
 * of all that are not out. Silent sensors keep their place in it, if they were heard for long
 * enough.
 */
final class Offsets {
  private static final int MEMORY_READINGS = 300;

  /** In median deviations of the offsets: how far one may creep, and how far it may lie at all. */
  private static final double CREEP_LIMIT = 4;

  static final double OUTLIER_LIMIT = 6;

  /** The median deviation of only three sensors is often small by chance. */
  private static final double OUTLIER_LIMIT_OF_THREE = 8;

  private static final double NOISE_LIMIT = 5;

  /** A sensor is put out only this far beyond the limit, and let back only this far within it. */
  private static final double HYSTERESIS = 1.3;

  /** For so many readings after it joins or returns, a sensor may prove to have a new offset. */
  private static final int PROBATION_READINGS = 3;

  private static final int READINGS_TO_KEEP_PLACE = 20;
  private static final int QUICK_STEPS = 10;
  private static final int SLOWEST_STEPS = 5000;

  private final Median median;
  private double centre;
  private double spread;
  private int population;
  private double datum;
  private int steps;
  private boolean upset;

  /** Whether the datum is that of trusted sensors, or has not been found yet. */
  private boolean referenced;

  Offsets(int capacity) {
    median = new Median(capacity);
  }

  void reset() {
    datum = 0;
    spread = 0;
    steps = 0;
    upset = false;
    referenced = true;
  }

  /** Finds the middle of the offsets and their spread. */
  void survey(SensorTrackList known) {
    median.clear();
    for (int i = 0; i < known.size(); i++) {
      if (counts(known.get(i))) {
        median.add(level(known.get(i)));
      }
    }
    population = median.size();
    centre = population == 0 ? 0 : median.value();
    median.clear();
    for (int i = 0; i < known.size(); i++) {
      if (counts(known.get(i))) {
        median.add(Math.abs(level(known.get(i)) - centre));
      }
    }
    spread = population == 0 ? 0 : median.value();
    // Of two sensors, one that another node has reported has no majority to clear it.
    for (int i = 0; i < known.size() && population == 2; i++) {
      if (counts(known.get(i)) && known.get(i).standing.reported()) {
        centre = 2 * centre - level(known.get(i));
        spread = 0;
        population = 1;
      }
    }
  }

  private static boolean counts(SensorTrack track) {
    return !track.varying && !track.standing.hearsay() && !neverWorked(track);
  }

  private static boolean neverWorked(SensorTrack track) {
    return track.frozen && !track.hasChanged;
  }

  /** A sensor that broke counts as it was. One that never agreed counts as it is. */
  private static double level(SensorTrack track) {
    return track.offset + (track.standing.unproven() ? track.departure : 0);
  }

  /** Whether a sensor with this offset would stand apart from most, beyond noise of this size. */
  boolean isOutlier(double offset, double deviation) {
    double limit = population <= 3 ? OUTLIER_LIMIT_OF_THREE : OUTLIER_LIMIT;
    return Math.abs(offset - centre) > limit * spread + NOISE_LIMIT * deviation;
  }

  /** Whether no sensor has an offset to go by. */
  boolean isEmpty() {
    return population == 0;
  }

  double centre() {
    return centre;
  }

  /** Whether there are enough sensors for most of them to be right. */
  boolean hasMajority() {
    return population > 2;
  }

  /**
   * Before the vote, gives a sensor that is new or back the offset at which it agrees, if that is
   * like the others' offsets. It puts out one whose offset is not.
   *
   * @param reference the residual of the sensors that are believed
   */
  void place(SensorTrack track, double reference, double tolerance, SensorTrackList known) {
    Standing standing = track.standing;
    double departure = track.residual - reference;
    boolean joining = track.readings <= PROBATION_READINGS;
    if (track.varying || track.frozen || track.wild || standing.hearsay()) {
      return;
    }
    if (!standing.out() && !onProbation(track)) {
      if (hasMajority()
          && !track.trusted
          && isOutlier(centre + (track.offset - centre) / HYSTERESIS, track.deviation())) {
        standing.exclude();
        track.departure = track.offset - centre;
        disown(track, known);
      }
      return;
    }
    if (Math.abs(departure) <= tolerance) {
      return;
    }
    double offset = track.offset + departure;
    boolean fits;
    if (joining && !standing.out()) {
      standing.exclude();
      track.departure = departure;
      survey(known);
      fits = track.trusted || !isOutlier(offset, track.deviation());
    } else if (standing.unproven()) {
      fits =
          hasMajority() && !isOutlier(centre + HYSTERESIS * (offset - centre), track.deviation());
    } else if (standing.out() && population == 2) {
      // Of two that were apart, one has come to read what the other does.
      fits = Math.abs(offset - (2 * centre - track.offset)) < spread / 2;
      upset |= fits && irreconcilable(track);
    } else if (standing.out()) {
      fits = track.leap == 0 && Math.abs(offset - centre) <= 2 * spread;
    } else {
      fits = track.trusted || !isOutlier(offset, 0);
    }
    if (fits) {
      track.addToOffset(departure);
      track.offsetEvidence = 1 / track.variance;
      track.leap = 0;
      if (standing.unproven()) {
        standing.readmit();
      }
    }
  }

  /** Learns from a reading that lay this far from the mean of the sensors that agree. */
  void learn(SensorTrack track, double departure) {
    if (track.varying) {
      return;
    }
    track.offsetEvidence += track.weight - track.offsetEvidence / MEMORY_READINGS;
    double wanted = track.offset + departure * Math.min(1, track.weight / track.offsetEvidence);
    // Without a bound, the offset would follow a slow drift and hide it from the vote.
    double bound =
        Math.max(CREEP_LIMIT * spread + track.deviation(), Math.abs(track.offset - centre));
    track.addToOffset(
        (track.trusted ? wanted : centre + limit(wanted - centre, bound)) - track.offset);
  }

  /** Gives a sensor that was wrong all along the others' offset, which shows it up in the vote. */
  void disown(SensorTrack track, SensorTrackList known) {
    median.clear();
    for (int i = 0; i < known.size(); i++) {
      if (counts(known.get(i)) && !known.get(i).standing.out()) {
        median.add(known.get(i).offset);
      }
    }
    if (median.size() > 0) {
      track.addToOffset(median.value() - track.offset);
    }
    upset = true;
  }

  /** Whether a sensor is so new, or so newly back, that its offset is not to be relied on. */
  static boolean onProbation(SensorTrack track) {
    return track.heard()
        && (track.readings <= PROBATION_READINGS || track.readingsSinceAbsent == 1);
  }

  /** The datum must be found afresh, since it rested on a sensor that was never right. */
  void upset() {
    upset = true;
  }

  /**
   * Moves every offset towards the datum. In a young node that is quick, so that nodes that start
   * in any order agree. Later it is slow, so that the estimate hardly moves when sensors change.
   */
  void recentre(SensorTrackList known, double noise, long now) {
    boolean anyTrusted = false;
    for (int i = 0; i < known.size(); i++) {
      anyTrusted |= known.get(i).trusted;
    }
    double weights = 0;
    double sum = 0;
    for (int i = 0; i < known.size(); i++) {
      SensorTrack track = known.get(i);
      upset |= neverWorked(track) && track.repeats < 2 * track.quantisation.longestUsualRun();
      if (anyTrusted
          ? track.trusted
          : counts(track) && !track.standing.out() && !passedBy(track, now)) {
        double weight = 1 / (track.noise.calm() * track.noiseUnit() + square(spread));
        weights += weight;
        sum += weight * (track.offset - (anyTrusted ? 0 : track.formerOffset));
      }
    }
    if (!(weights > 0)) {
      return;
    }
    datum = sum / weights;
    referenced = anyTrusted;
    steps = Math.min(steps + 1, SLOWEST_STEPS);
    double lasting = Math.min(2 + square(steps / 10.0), SLOWEST_STEPS);
    boolean small = square(datum) < 4 * noise;
    double shift =
        upset || (anyTrusted && !small) ? datum : datum / (small ? QUICK_STEPS : lasting);
    for (int i = 0; i < known.size(); i++) {
      known.get(i).addToOffset(known.get(i).varying ? 0 : -shift);
    }
    centre -= shift;
    datum -= shift;
    upset = false;
  }

  /** A sensor that was heard only briefly may have been wrong all that while. */
  private static boolean passedBy(SensorTrack track, long now) {
    return track.readings == 1
        ? now - track.step > QUICK_STEPS
        : track.readings < READINGS_TO_KEEP_PLACE && !track.interval.present(now);
  }

  /** The variance that sensors with such offsets leave in the mean of so many of them. */
  double variance(int sensors) {
    return square(spread) / sensors + square(datum) + (referenced ? 0 : square(centre - datum));
  }

  /** Whether the only two sensors are much further apart than calibration explains. */
  boolean irreconcilable(SensorTrack track) {
    return population == 2
        && spread > 15 * track.deviation()
        && spread > 0.05 * (Math.abs(track.value) + spread);
  }
}
