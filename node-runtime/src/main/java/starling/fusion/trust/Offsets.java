package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.limit;
import static starling.fusion.trust.Magnitudes.square;

/**
 * Learns each sensor's offset, so that the estimate does not move when a sensor drops out or joins.
 * Offsets are measured from a datum: the mean of the trusted sensors or, if there are none, of all
 * that are not out. A silent sensor stays in that mean if it was heard for long enough.
 */
final class Offsets {
  private static final int MEMORY_READINGS = 300;

  /**
   * Learning may move an offset at most this many median absolute deviations from the median
   * offset.
   */
  private static final double CREEP_LIMIT = 4;

  /** An offset this many median absolute deviations from the median offset is an outlier. */
  static final double OUTLIER_LIMIT = 6;

  /** The median deviation of only three sensors is often small by chance. */
  private static final double OUTLIER_LIMIT_OF_THREE = 8;

  private static final double NOISE_LIMIT = 5;

  /**
   * A sensor is put out only at this multiple of the limit, and readmitted only at the limit
   * divided by it.
   */
  private static final double HYSTERESIS = 1.3;

  /** During this many first readings, a sensor's disagreement may be taken as its offset. */
  private static final int JOINING_READINGS = 3;

  private static final int READINGS_TO_STAY_IN_DATUM = 20;
  private static final int QUICK_STEPS = 10;
  private static final int SLOWEST_STEPS = 5000;

  private final Median median;
  private double centre;
  private double spread;
  private int population;
  private double datum;
  private int steps;
  private boolean datumInvalid;

  /** Whether the datum is that of trusted sensors, or has not been found yet. */
  private boolean referenced;

  Offsets(int capacity) {
    median = new Median(capacity);
  }

  void reset() {
    datum = 0;
    spread = 0;
    steps = 0;
    datumInvalid = false;
    referenced = true;
  }

  /** Finds the median of the offsets, and their median absolute deviation. */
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
    // With only two sensors there is no majority, so if another node has reported one of them, the
    // other becomes the centre.
    for (int i = 0; i < known.size() && population == 2; i++) {
      if (counts(known.get(i)) && known.get(i).standing.reported()) {
        centre = 2 * centre - level(known.get(i));
        spread = 0;
        population = 1;
      }
    }
  }

  private static boolean counts(SensorTrack track) {
    return !track.varying && !track.standing.outByReports() && !neverWorked(track);
  }

  private static boolean neverWorked(SensorTrack track) {
    return track.frozen && !track.hasChanged;
  }

  /**
   * The offset that a sensor adds to the median: the one from before it broke or, if it has never
   * agreed, its present distance.
   */
  private static double level(SensorTrack track) {
    return track.offset + (track.standing.unproven() ? track.departure : 0);
  }

  /**
   * Whether an offset is too far from the median, allowing for noise with this standard deviation.
   */
  boolean isOutlier(double offset, double deviation) {
    double limit = population <= 3 ? OUTLIER_LIMIT_OF_THREE : OUTLIER_LIMIT;
    return Math.abs(offset - centre) > limit * spread + NOISE_LIMIT * deviation;
  }

  /** Whether the last {@link #survey} found no usable offset. */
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
   * Runs before the vote. If a sensor that is new, has returned or is out differs from the others
   * by a plausible offset, this adopts that offset, so that the sensor agrees. A sensor with an
   * implausible offset is put out.
   *
   * @param reference the median residual of the established sensors
   */
  void checkOffset(SensorTrack track, double reference, double tolerance, SensorTrackList known) {
    Standing standing = track.standing;
    double departure = track.residual - reference;
    boolean joining = track.readings <= JOINING_READINGS;
    if (track.varying || track.frozen || track.wild || standing.outByReports()) {
      return;
    }
    if (!standing.out() && !isNewOrReturned(track)) {
      if (hasMajority()
          && !track.trusted
          && isOutlier(centre + (track.offset - centre) / HYSTERESIS, track.deviation())) {
        standing.exclude();
        track.departure = track.offset - centre;
        resetOffset(track, known);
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
      // With two sensors that disagreed, accept this one if it now reads what the other does.
      fits = Math.abs(offset - (2 * centre - track.offset)) < spread / 2;
      datumInvalid |= fits && irreconcilable(track);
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

  /**
   * Updates an inlier's offset from a reading that lay {@code departure} from the inliers' mean.
   */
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

  /**
   * Resets the offset of a sensor that was wrong from the start to the others' median, so that its
   * error shows in the vote.
   */
  void resetOffset(SensorTrack track, SensorTrackList known) {
    median.clear();
    for (int i = 0; i < known.size(); i++) {
      if (counts(known.get(i)) && !known.get(i).standing.out()) {
        median.add(known.get(i).offset);
      }
    }
    if (median.size() > 0) {
      track.addToOffset(median.value() - track.offset);
    }
    datumInvalid = true;
  }

  /**
   * Whether a sensor has only just joined or returned, so that its offset cannot yet be relied on.
   */
  static boolean isNewOrReturned(SensorTrack track) {
    return track.heard() && (track.readings <= JOINING_READINGS || track.readingsSinceAbsent == 1);
  }

  /** Makes the next {@link #recentre} move the offsets all the way at once. */
  void invalidateDatum() {
    datumInvalid = true;
  }

  /**
   * Shifts all offsets together, so that their mean goes to zero. Soon after a boot this is quick,
   * so that nodes agree whatever order they started in. Later it is slow, so that the estimate
   * hardly moves when the set of sensors changes.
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
      datumInvalid |=
          neverWorked(track) && track.repeats < 2 * track.quantisation.longestUsualRun();
      if (anyTrusted
          ? track.trusted
          : counts(track) && !track.standing.out() && !heardOnlyBriefly(track, now)) {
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
        datumInvalid || (anyTrusted && !small) ? datum : datum / (small ? QUICK_STEPS : lasting);
    for (int i = 0; i < known.size(); i++) {
      known.get(i).addToOffset(known.get(i).varying ? 0 : -shift);
    }
    centre -= shift;
    datum -= shift;
    datumInvalid = false;
  }

  /**
   * Whether a sensor fell silent after only a few readings. It may have been wrong all that time,
   * so it leaves the datum.
   */
  private static boolean heardOnlyBriefly(SensorTrack track, long now) {
    return track.readings == 1
        ? now - track.step > QUICK_STEPS
        : track.readings < READINGS_TO_STAY_IN_DATUM && !track.interval.present(now);
  }

  /**
   * The variance that the spread of the offsets leaves in the mean of {@code sensors} sensors, plus
   * the shift that {@link #recentre} has yet to make.
   */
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
