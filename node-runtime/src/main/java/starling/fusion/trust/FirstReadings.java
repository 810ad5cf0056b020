package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.square;

import starling.filter.Quantisation;
import starling.fusion.Readings;

/**
 * Judges an axis's first readings by medians alone, while neither the noise nor the prediction is
 * known. Readings go through at once. If one of them later proves bad, the estimator starts again
 * without it.
 */
final class FirstReadings {
  /** This phase ends once one sensor has given this many readings, unless it {@link #waits}. */
  static final int READINGS = 6;

  /** It waits no longer than until one sensor has given this many. */
  private static final int MOST_READINGS = 40;

  /** The noise counts as measured after so many changes from one reading to the next. */
  private static final int CHANGES_TO_SHOW_NOISE = 3;

  /**
   * Indexed by a sensor's number of readings: how many typical changes from its median make a value
   * a spike. Fewer readings need a wider limit.
   */
  private static final double[] SPIKE_LIMITS = {0, 0, 0, 100, 30, 15, 12};

  /**
   * The outlier limit, in median absolute deviations, while no sensor has changed. The noise is
   * then unknown, so only gross outliers are rejected.
   */
  private static final double BLIND_LIMIT = 50;

  private final int axis;
  private final Offsets offsets;
  private final Verdicts verdicts;
  private final Median median;

  // For each source, a bit for each of its first readings: whether the estimator has had it, and
  // whether it now looks like a spike.
  private final int[] passed;
  private final int[] spikes;
  private double noise;
  private double level;
  private double undecidedVariance;
  private boolean spoiled;

  FirstReadings(int axis, int sources, Offsets offsets, Verdicts verdicts) {
    this.axis = axis;
    this.offsets = offsets;
    this.verdicts = verdicts;
    median = new Median(sources * READINGS);
    passed = new int[sources];
    spikes = new int[sources];
  }

  /**
   * Judges the readings just heard.
   *
   * @param variance is given to readings that state none
   * @return true if this phase is now over
   */
  boolean judge(Readings readings, SensorTrackList known, double variance) {
    int most = 0;
    for (int i = 0; i < known.size(); i++) {
      SensorTrack track = known.get(i);
      if (track.heard()) {
        passed[track.source] = track.first.size == 0 ? 0 : passed[track.source];
        if (track.first.isFull()) {
          track.first.removeOldest();
          passed[track.source] >>= 1;
        }
        track.first.add(track.value, track.stated, track.step);
      }
      most = Math.max(most, track.readings);
    }
    double change = usualChange(known);
    noise = 2 * square(change);
    findOutliers(known, change);
    level = offsets.isEmpty() ? known.get(0).value : offsets.centre();
    spoiled = false;
    undecidedVariance = 0;
    for (int i = 0; i < known.size(); i++) {
      SensorTrack track = known.get(i);
      int bad = track.standing.out() ? -1 : spikes[track.source];
      spoiled |= (passed[track.source] & bad) != 0;
    }
    for (int i = 0; i < known.size(); i++) {
      rule(readings, known.get(i), variance);
    }
    return most >= MOST_READINGS || (most >= READINGS && !waits(known));
  }

  /**
   * Whether the noise is still unknown, and a sensor that has only just been heard may show it. The
   * first to give its readings may be stuck or out, and a noise guessed from such a sensor would
   * give the next readings weights so large that later ones could not correct them.
   */
  private static boolean waits(SensorTrackList known) {
    int changes = 0;
    boolean anyNew = false;
    for (int i = 0; i < known.size(); i++) {
      SensorTrack track = known.get(i);
      PendingValues first = track.first;
      for (int j = 1; j < first.size && !track.standing.out(); j++) {
        changes += Quantisation.same(first.values[j], first.values[j - 1]) ? 0 : 1;
      }
      anyNew |= !track.standing.out() && track.stated == 0 && first.size <= CHANGES_TO_SHOW_NOISE;
    }
    return anyNew && changes < CHANGES_TO_SHOW_NOISE;
  }

  /** The median size of a change from one reading to the next; 0 if there has been none. */
  private double usualChange(SensorTrackList known) {
    median.clear();
    int repeats = 0;
    for (int i = 0; i < known.size(); i++) {
      PendingValues first = known.get(i).first;
      for (int j = 1; j < first.size; j++) {
        if (!Quantisation.same(first.values[j], first.values[j - 1])) {
          median.add(Math.abs(first.values[j] - first.values[j - 1]));
        } else if (known.get(i).hasChanged) {
          repeats++;
        }
      }
    }
    // If the values mostly repeat, one or two changes may be a spike, and do not measure the noise.
    return median.size() == 0 || (median.size() <= 2 && repeats > 0) ? 0 : median.low();
  }

  /**
   * Finds the sensors whose median is far from the others'. During this phase, a sensor's offset
   * field holds that median.
   */
  private void findOutliers(SensorTrackList known, double change) {
    for (int i = 0; i < known.size(); i++) {
      SensorTrack track = known.get(i);
      findSpikes(track, change);
      track.departure = 0;
      if (!track.standing.reported()) {
        track.standing.readmit();
      }
    }
    offsets.survey(known);
    for (int i = 0; i < known.size() && offsets.hasMajority(); i++) {
      SensorTrack track = known.get(i);
      double deviation = Math.sqrt(Math.max(Math.max(noise, track.stated), rounding(track)));
      double distance = track.offset - offsets.centre();
      boolean blind = change == 0 && track.stated == 0 && track.first.size == 1;
      double judged = blind ? distance * Offsets.OUTLIER_LIMIT / BLIND_LIMIT : distance;
      if (!track.trusted
          && !track.varying
          && offsets.isOutlier(offsets.centre() + judged, deviation)) {
        track.standing.exclude();
      }
    }
  }

  private static double rounding(SensorTrack track) {
    return square(track.quantisation.resolutionOf(track.value)) / 12;
  }

  private void findSpikes(SensorTrack track, double change) {
    PendingValues first = track.first;
    median.clear();
    // An odd number of the latest, so that the level is one of the readings.
    for (int j = 1 - first.size % 2; j < first.size; j++) {
      median.add(first.values[j]);
    }
    double own = median.value();
    int at = first.size - 1;
    while (first.values[at] != own) {
      at--;
    }
    track.offset = own;
    spikes[track.source] = 0;
    if (first.size < 3) {
      return;
    }
    median.clear();
    for (int j = 1; j < first.size; j++) {
      median.add(Math.abs(first.values[j] - first.values[j - 1]));
    }
    double least = Math.max(Math.sqrt(track.stated), track.quantisation.resolutionOf(own) / 4);
    double usual = Math.max(Math.max(median.low(), change), least);
    long span = Math.max(1, Math.abs(first.steps[1] - first.steps[0]));
    for (int j = 0; j < first.size; j++) {
      double gaps = Math.max(1, Math.abs(first.steps[j] - first.steps[at]) / (3.0 * span));
      if (Math.abs(first.values[j] - own) > SPIKE_LIMITS[first.size] * usual * gaps) {
        spikes[track.source] |= 1 << j;
      }
    }
  }

  private void rule(Readings readings, SensorTrack track, double unstated) {
    PendingValues first = track.first;
    double own = track.offset;
    track.offset = 0;
    int past = first.size - (track.heard() ? 1 : 0);
    int flagged = spikes[track.source];
    if (spoiled) {
      passed[track.source] = 0;
      track.quantisation.reset();
      for (int j = Math.max(0, past - 2); j < past && !track.standing.out(); j++) {
        if ((flagged >> j & 1) == 0) {
          double variance = first.variances[j] > 0 ? first.variances[j] : unstated;
          verdicts.resend(readings, track, axis, first, j, variance);
          passed[track.source] |= 1 << j;
        }
      }
    }
    if (track.heard() && track.standing.out()) {
      verdicts.reject(readings, track, axis, Verdict.OUTVOTED);
    } else if (track.heard() && (flagged >> past & 1) != 0) {
      verdicts.reject(readings, track, axis, Verdict.HELD);
    } else if (track.heard()) {
      verdicts.accept(readings, track, axis, 0, track.stated > 0 ? track.stated : unstated);
      passed[track.source] |= 1 << past;
    }
    // Rejected readings may yet prove right, so the variance covers them, unless they are a
    // minority and the latest reading is not among them.
    boolean open = 2 * Integer.bitCount(flagged) >= first.size || flagged >> (first.size - 1) != 0;
    for (int j = 0; j < first.size && open && !track.standing.out(); j++) {
      undecidedVariance = Math.max(undecidedVariance, square(first.values[j] - own) / 4);
    }
    track.offset = own;
  }

  /** Whether the estimator has had a reading that has now proved bad. */
  boolean spoiled() {
    return spoiled;
  }

  /**
   * The variance to add to the estimate, for readings that are in doubt and sensors that differ.
   */
  double variance() {
    return undecidedVariance + offsets.variance(1);
  }

  /**
   * Ends this phase: reports the spikes, and gives each sensor its first offset and noise. Returns
   * the sensors' mean noise variance.
   */
  double finish(SensorTrackList known, Predictions predictions) {
    double smooth = curvatureNoise(known);
    // First differences include any steady slope, so use second differences if they show far less
    // noise.
    double measured = 10 * smooth < noise ? smooth : noise;
    double weights = 0;
    double sum = 0;
    for (int i = 0; i < known.size(); i++) {
      SensorTrack track = known.get(i);
      double apart = track.offset - level;
      boolean out = track.standing.out();
      track.departure = out ? apart : 0;
      track.offset = out || track.varying || square(apart) <= noise ? 0 : apart;
      boolean asStated = track.stated > 0 && measured < 9 * track.stated;
      track.start(
          asStated ? track.stated : measured,
          asStated ? SensorNoise.STATED_READINGS : 2,
          predictions);
      for (int j = 0; j < track.first.size && !out; j++) {
        if ((spikes[track.source] >> j & 1) != 0) {
          verdicts.report(track, axis, track.first, j, Verdict.DROPPED);
        }
      }
      weights += out ? 0 : 1;
      sum += out ? 0 : track.variance;
    }
    offsets.invalidateDatum();
    return weights > 0 ? sum / weights : known.get(0).variance;
  }

  /** The noise variance estimated from second differences, which a steady slope does not affect. */
  private double curvatureNoise(SensorTrackList known) {
    median.clear();
    for (int i = 0; i < known.size(); i++) {
      double[] y = known.get(i).first.values;
      boolean counts = known.get(i).hasChanged && !known.get(i).standing.out();
      for (int j = 2; j < known.get(i).first.size && counts; j++) {
        median.add(Math.abs(y[j] - 2 * y[j - 1] + y[j - 2]));
      }
    }
    return median.size() < CHANGES_TO_SHOW_NOISE ? noise : 2 * square(median.high()) / 3;
  }

  /** The median of the sensors' own medians. */
  double level() {
    return level;
  }
}
