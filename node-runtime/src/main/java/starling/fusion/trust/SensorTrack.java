package starling.fusion.trust;

import static starling.fusion.trust.Magnitudes.common;
import static starling.fusion.trust.Magnitudes.square;

import starling.filter.Quantisation;
import starling.fusion.Reading;
import starling.fusion.SensorSpec;

/** All that a node remembers of one sensor on one axis. */
final class SensorTrack {
  /** A change of so many standard deviations from one reading to the next is a leap. */
  private static final double LEAP_DEVIATIONS = 6;

  /** Going back by all but this share of a leap undoes it. */
  private static final double LEFT_OF_LEAP = 0.25;

  /** So many times its usual variance is a burst of noise. */
  private static final double BURST = 9;

  private static final int MOST_READINGS = 1000;

  /** A sensor that usually repeats less than this is too noisy to stand still by chance. */
  private static final double RARE_REPEATS = 0.5;

  /** A value with digits far finer than the noise does not come so many times by chance. */
  private static final int FINE_REPEATS = 4;

  private static final int REPEATS_TO_BE_STUCK_ALONE = 12;

  final Noise noise = new Noise();
  final Standing standing = new Standing();
  final Response response = new Response();
  final Interval interval = new Interval();
  final PendingValues held = new PendingValues(Jump.MOST_HELD);
  final PendingValues first = new PendingValues(Start.READINGS);

  /** Of its accepted readings only, so that a spike is not taken for one count. */
  final Quantisation quantisation = new Quantisation();

  final int source;
  int origin;
  int sensor;
  boolean trusted;
  boolean varying;

  /** How many readings it has given, up to a limit; and how many since it was last absent. */
  int readings;

  int readingsSinceAbsent;

  /** The latest reading's place among the step's, while that is being judged; otherwise -1. */
  int place;

  double value;
  long step;

  /** The variance that came with the latest reading; 0 if none did. */
  double stated;

  /** Its noise variance now, with any burst that the other sensors share. */
  double variance;

  /** What it reads above the estimate when all is well, and the weight behind that figure. */
  double offset;

  double offsetEvidence;

  /** Its offset before the node last booted, by which the datum stays where it was; else 0. */
  double formerOffset;

  /** The step in which its offset was last compared with the others'. */
  long placedStep;

  /**
   * Its latest reading, less its offset and the prediction, less what the estimate has followed.
   */
  double residual;

  /** Its distance from the sensors that are believed, when it was last compared with them. */
  double departure;

  /** Sudden changes, summed, that no other sensor has shared. */
  double leap;

  /** Its distance from the other side of a dispute that has not been settled. */
  double dispute;

  /** The step up to which its own node is known to leave it out. */
  long admittedUntil;

  boolean frozen;

  private boolean holdsValues;
  boolean wild;
  boolean hasChanged;
  int repeats;

  /** Its weight among the sensors that agree with each other in this step; 0 if it is not one. */
  double weight;

  // The latest residual as it was, the prediction behind it, and the estimate's corrections so far.
  private double firstResidual;
  private double prediction;
  private double corrections;
  private double change;
  private double changeBefore;

  /** The value that it repeated when it last leapt away from the others, such as a chip's 85. */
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
    place = -1;
    offset = 0;
    departure = 0;
    leap = 0;
    dispute = 0;
    admittedUntil = 0;
    frozen = false;
    wild = false;
    hasChanged = false;
    errorValue = Double.NaN;
    repeats = 0;
    change = 0;
  }

  boolean heard() {
    return place >= 0;
  }

  /** Whether other sensors can be measured against it. */
  boolean isPeer() {
    return !standing.out() && !wild && !frozen;
  }

  /** The variance of which {@link #noise} is a multiple. */
  double noiseUnit() {
    return stated > 0 ? stated : 1;
  }

  /** The size of one count. A sensor that has never been accepted shows it only in its digits. */
  double resolution() {
    return quantisation.isEmpty() ? quantisation.resolutionOf(value) : quantisation.resolution();
  }

  double deviation() {
    return Math.sqrt(variance);
  }

  /** Takes a reading of some step, which has arrived in the step {@code now}. */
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
    place = at;
  }

  /** Begins to follow the sensor, from a guess at its noise. */
  void start(double noiseVariance, int guessReadings, Predictions predictions) {
    variance = Math.max(noiseVariance, square(resolution()) / 12);
    noise.start(variance / noiseUnit(), guessReadings);
    offsetEvidence = 2 / variance;
    response.start(value);
    measure(predictions);
  }

  /** Compares the reading just taken with the prediction, and learns from the difference. */
  void listen(Predictions predictions) {
    boolean onlyStoodStill = frozen && leap == 0;
    double residualBefore = firstResidual;
    double predictionBefore = prediction;
    measure(predictions);
    double residualChange = firstResidual - residualBefore;
    double calm = Math.sqrt(noise.calm() * noiseUnit());
    // If the estimate moved as much, it may be the one that has gone wrong.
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
      standing.convict();
      departure = leap;
    }
    response.note(change, gapSteps, Math.sqrt(noise.level() * noiseUnit()));
  }

  private static boolean undone(double left, double change) {
    return Math.abs(left) <= LEFT_OF_LEAP * Math.abs(change);
  }

  private void measure(Predictions predictions) {
    prediction = predictions.value(step);
    corrections = predictions.correctionsBefore(step);
    firstResidual = value - offset - prediction;
  }

  /** Brings the residual up to date: what the estimate has since made up no longer counts. */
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
   * How much speaks against it where it differs from another: a burst of noise most, then a leap.
   */
  int blame(SensorTrack other) {
    double distance = residual - other.residual;
    boolean leapt = Math.abs(distance - leap) < Math.abs(distance) / 2;
    boolean noisy = noise.level() > BURST * noise.baseline() && variance > BURST * other.variance;
    return (noisy ? 2 : 0) + (leapt ? 1 : 0);
  }

  /** With no other sensor to compare it with, whether it has gone back to where it belongs. */
  boolean seemsMended() {
    if (resumed) {
      departure = 0;
    } else if (Math.abs(change) > LEAP_DEVIATIONS * Math.sqrt(noise.calm() * noiseUnit())) {
      departure = undone(departure + change, change) ? 0 : departure + change;
    }
    return !outAndStill() && !wild && square(departure) < 9 * variance;
  }

  /** Whether its latest change was a leap, by the measure of this noise variance. */
  boolean changedFarBeyond(double noiseVariance) {
    return square(change) > square(LEAP_DEVIATIONS) * noiseVariance;
  }

  /** A stuck sensor agrees whenever the quantity passes its value, which must not clear it. */
  boolean outAndStill() {
    return standing.out() && (frozen || (standing.reported() && !hasChanged));
  }

  /**
   * Whether it stands still although its noise has always shown, which needs no other sensor. Many
   * quantities really do rest at zero.
   */
  boolean stuckAlone() {
    return !holdsValues
        && repeats >= REPEATS_TO_BE_STUCK_ALONE
        && quantisation.usualRepeats() < RARE_REPEATS
        && value != 0;
  }

  /** Whether its readings are left out, or count for nothing, through a fault of its own. */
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
