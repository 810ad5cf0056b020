package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.common;
import static starling.fusion.trust.Magnitudes.square;

import starling.filter.Quantisation;
import starling.fusion.Reading;
import starling.fusion.SensorSpec;

/** All that a node remembers of one sensor on one axis. */
final class SensorTrack {
  /** A residual that changes by this many standard deviations between two readings has leapt. */
  private static final double LEAP_DEVIATIONS = 6;

  /** A leap counts as undone when a return leaves less than this fraction of it. */
  private static final double LEFT_OF_LEAP = 0.25;

  /** A sensor is in a burst of noise when its variance is this many times the usual one. */
  private static final double BURST = 9;

  private static final int MOST_READINGS = 1000;

  /** A sensor whose mean number of repeats is below this is too noisy to stand still by chance. */
  private static final double RARE_REPEATS = 0.5;

  /** A sensor whose resolution is far finer than its noise is frozen after this many repeats. */
  private static final int FINE_REPEATS = 4;

  private static final int REPEATS_TO_BE_STUCK_ALONE = 12;

  final SensorNoise noise = new SensorNoise();
  final Standing standing = new Standing();
  final LagAndGain lagAndGain = new LagAndGain();
  final ArrivalInterval interval = new ArrivalInterval();
  final PendingValues held = new PendingValues(JumpDetector.MOST_HELD);
  final PendingValues first = new PendingValues(FirstReadings.READINGS);

  /**
   * Learns the resolution from accepted readings only, so that a spike is not taken for one count.
   */
  final Quantisation quantisation = new Quantisation();

  final int source;
  int origin;
  int sensor;
  boolean trusted;
  boolean varying;

  /** How many readings the sensor has given, up to {@link #MOST_READINGS}. */
  int readings;

  int readingsSinceAbsent;

  /**
   * The index of the latest reading in the step's list while it is being judged, and otherwise -1.
   */
  int readingIndex;

  double value;
  long step;

  /** The variance that came with the latest reading; 0 if none did. */
  double stated;

  /** Its noise variance now, with any burst that the other sensors share. */
  double variance;

  /** What the sensor reads above the estimate when it is healthy. */
  double offset;

  /** The sum of the weights of the readings from which {@link #offset} was learnt. */
  double offsetEvidence;

  /**
   * The offset that was saved before the last boot, or 0. It keeps the estimate from shifting when
   * some sensors do not return.
   */
  double formerOffset;

  /** The step in which its offset was last compared with the others'. */
  long offsetCheckedStep;

  /**
   * The latest reading less the offset and the prediction, and less any move towards it that the
   * estimate has made since.
   */
  double residual;

  /** The residual's distance from the inliers, when it was last compared with them. */
  double departure;

  /** The sum of this sensor's leaps since it last agreed with another sensor. */
  double leap;

  /**
   * The distance between the two sides of a vote that had no majority, or 0 if there is no such
   * dispute.
   */
  double dispute;

  /** Until this step, the sensor's own node is known to leave it out of its estimates. */
  long ownNodeExcludesUntil;

  boolean frozen;

  private boolean holdsValues;
  boolean wild;
  boolean hasChanged;
  int repeats;

  /** The sensor's weight among this step's inliers, or 0 if it is not one. */
  double weight;

  // At the time of the latest reading: its residual, the prediction, and the sum of the estimator's
  // corrections.
  private double firstResidual;
  private double prediction;
  private double corrections;
  private double change;
  private double changeBefore;

  /**
   * The value that the sensor repeated when it last leapt away, such as the 85 °C of a chip that
   * has reset.
   */
  private double errorValue;

  private long gapSteps;
  private boolean resumed;

  SensorTrack(int source) {
    this.source = source;
  }

  void introduce(SensorSpec spec, int axis) {
    formerOffset = 0;
    trusted = spec.trusted();
    varying = spec.varying();
    holdsValues = spec.holdsValues();
    quantisation.state(spec.resolution()[axis]);
    reset();
  }

  void reset() {
    standing.reset();
    interval.reset();
    quantisation.reset();
    held.size = 0;
    first.size = 0;
    readings = 0;
    readingIndex = -1;
    offset = 0;
    departure = 0;
    leap = 0;
    dispute = 0;
    ownNodeExcludesUntil = 0;
    frozen = false;
    wild = false;
    hasChanged = false;
    errorValue = Double.NaN;
    repeats = 0;
    change = 0;
  }

  boolean heard() {
    return readingIndex >= 0;
  }

  /** Whether the sensor is healthy enough to serve as a reference for others. */
  boolean isPeer() {
    return !standing.out() && !wild && !frozen;
  }

  /** The unit in which {@link #noise} is kept: the stated variance, or 1 if none is stated. */
  double noiseUnit() {
    return stated > 0 ? stated : 1;
  }

  /**
   * The size of one count. Until a reading has been accepted, it is guessed from the value's last
   * digit.
   */
  double resolution() {
    return quantisation.isEmpty() ? quantisation.resolutionOf(value) : quantisation.resolution();
  }

  double deviation() {
    return Math.sqrt(variance);
  }

  /** Records a reading, which may be late, that has arrived in step {@code now}. */
  void take(Reading reading, int axis, int at, long now) {
    double next = reading.values[axis];
    boolean repeated = readings > 0 && Quantisation.same(next, value);
    repeats = repeated ? Math.min(repeats + 1, Integer.MAX_VALUE - 1) : 0;
    changeBefore = change == 0 ? changeBefore : change;
    change = readings == 0 || repeated ? 0 : next - value;
    hasChanged |= change != 0;
    resumed = false;
    gapSteps = readings == 0 ? 1 : Math.max(1, now - reading.age - step);
    readings = Math.min(readings + 1, MOST_READINGS);
    readingsSinceAbsent = interval.present(now) ? Math.min(readingsSinceAbsent + 1, readings) : 1;
    interval.note(now);
    origin = reading.origin;
    sensor = reading.sensor;
    value = next;
    stated = reading.variance(axis);
    if (stated > 0 && readings == 1) {
      quantisation.bound(stated);
    }
    step = now - reading.age;
    readingIndex = at;
  }

  /**
   * Starts to track the sensor, from a guess at its noise that weighs as much as {@code
   * guessReadings} readings.
   */
  void start(double noiseVariance, int guessReadings, Predictions predictions) {
    variance = Math.max(noiseVariance, square(resolution()) / 12);
    noise.start(variance / noiseUnit(), guessReadings);
    offsetEvidence = 2 / variance;
    lagAndGain.start(value);
    measure(predictions);
  }

  /**
   * Computes the residual of the reading just taken, and updates the noise, the leap and the frozen
   * state from it.
   */
  void learnFromReading(Predictions predictions) {
    boolean onlyStoodStill = frozen && leap == 0;
    double residualBefore = firstResidual;
    double predictionBefore = prediction;
    measure(predictions);
    double residualChange = firstResidual - residualBefore;
    double calm = Math.sqrt(noise.calm() * noiseUnit());
    // A change is no leap if the prediction moved half as far, since the estimate may then be what
    // went wrong.
    if (Math.abs(residualChange) > LEAP_DEVIATIONS * calm
        && Math.abs(prediction - predictionBefore) < Math.abs(residualChange) / 2) {
      leap += residualChange;
      leap = undone(leap, residualChange) ? 0 : leap;
    }
    if (change != 0) {
      double unit = Math.sqrt(noiseUnit());
      double reversal = change * changeBefore < 0 ? change : 0;
      noise.learn(residualChange / unit, reversal / unit, square(resolution()) / 12 / noiseUnit());
      // A sensor that only stood still is as good as new once it moves.
      resumed = onlyStoodStill;
      frozen = false;
    } else if (!hasChanged && resolution() <= calm / 3) {
      frozen |= !holdsValues && repeats >= FINE_REPEATS;
    } else if (repeats >= quantisation.longestUsualRun()) {
      frozen |= !holdsValues && Math.abs(firstResidual) > 1.5 * resolution();
    }
    if (repeats > 0 && leap != 0 && standing.out()) {
      errorValue = value;
    } else if (leap != 0 && Quantisation.same(value, errorValue)) {
      standing.outvote();
      departure = leap;
    }
    lagAndGain.note(change, gapSteps, Math.sqrt(noise.level() * noiseUnit()));
  }

  private static boolean undone(double left, double change) {
    return Math.abs(left) <= LEFT_OF_LEAP * Math.abs(change);
  }

  private void measure(Predictions predictions) {
    prediction = predictions.value(step);
    corrections = predictions.correctionsBefore(step);
    firstResidual = value - offset - prediction;
  }

  /**
   * Updates the residual of an older reading, by removing the part that the estimate has since
   * moved towards it.
   */
  void refresh(Predictions predictions) {
    residual = firstResidual - common(firstResidual, predictions.corrections() - corrections);
  }

  /** Raises the offset, and so lowers the residual. */
  void addToOffset(double amount) {
    offset += amount;
    firstResidual -= amount;
    residual -= amount;
  }

  /**
   * Scores the evidence that this sensor caused its disagreement with another: 2 for a burst of
   * noise, plus 1 for a leap that explains the distance.
   */
  int blame(SensorTrack other) {
    double distance = residual - other.residual;
    boolean leapt = Math.abs(distance - leap) < Math.abs(distance) / 2;
    boolean noisy = noise.level() > BURST * noise.baseline() && variance > BURST * other.variance;
    return (noisy ? 2 : 0) + (leapt ? 1 : 0);
  }

  /**
   * Whether a sensor that is out seems to have recovered, when no other is left to compare it with.
   * It has if it jumped back, or moves again after being frozen.
   */
  boolean seemsRecovered() {
    if (resumed) {
      departure = 0;
    } else if (Math.abs(change) > LEAP_DEVIATIONS * Math.sqrt(noise.calm() * noiseUnit())) {
      departure = undone(departure + change, change) ? 0 : departure + change;
    }
    return !outAndStill() && !wild && square(departure) < 9 * variance;
  }

  /** Whether the latest change would be a leap for a sensor with this noise variance. */
  boolean changedFarBeyond(double noiseVariance) {
    return square(change) > square(LEAP_DEVIATIONS) * noiseVariance;
  }

  /**
   * Whether the sensor is out and not changing. Such a sensor agrees by chance whenever the
   * quantity passes its value, and that must not readmit it.
   */
  boolean outAndStill() {
    return standing.out() && (frozen || (standing.reported() && !hasChanged));
  }

  /**
   * Whether the sensor has stopped changing although it used to show noise, a test that needs no
   * other sensor. Zero is exempt, since many quantities really do rest there.
   */
  boolean stuckAlone() {
    return !holdsValues
        && repeats >= REPEATS_TO_BE_STUCK_ALONE
        && quantisation.usualRepeats() < RARE_REPEATS
        && value != 0;
  }

  /** Whether the sensor is out, disagreeing, wild or frozen. */
  boolean suspect() {
    return standing.out() || standing.departing() || wild || frozen;
  }

  /** Its condition, given whether all the sensors that agree stand still together. */
  Condition condition(boolean allAtRest) {
    if (wild) {
      return Condition.WILD;
    }
    if (standing.out() ? frozen || stuckAlone() : stuckAlone() && !allAtRest) {
      return Condition.STUCK;
    }
    return standing.out()
        ? Condition.OUTVOTED
        : dispute != 0 ? Condition.DISPUTED : Condition.SOUND;
  }
}
