package starling.fusion.trust;

/**
 * Whether a sensor or node is outvoted, with hysteresis. A count rises for each reading that the
 * others contradict, and falls for each that they confirm. The sensor is out from a count of 3
 * until the count is back at 0, so the silence of the others can never readmit it.
 */
final class Standing {
  private static final int DISAGREEMENTS_TO_BE_OUT = 3;
  private static final int MOST_DISAGREEMENTS = 20;

  /**
   * A sensor that disagrees keeps its vote for this many readings, because a real change may reach
   * it first.
   */
  private static final int GRACE_READINGS = 30;

  private static final int NOBODY = -1;

  private int disagreements;
  private boolean out;
  private boolean unproven;
  private boolean departing;
  private long departedStep;
  private int readingsApart;
  private int reporter;
  private boolean outByReports;
  private boolean contradicted;

  void reset() {
    readmit();
    reporter = NOBODY;
  }

  /** Notes that the sensor's reading of a step differs from the inliers'. */
  void depart(long step) {
    departedStep = departing ? departedStep : step;
    readingsApart =
        disagreements == 0 && !departing ? 0 : Math.min(readingsApart + 1, GRACE_READINGS);
    departing = true;
  }

  /**
   * Counts one disagreement: an inlier has read since this sensor moved away, and has not followed
   * it.
   */
  void contradict() {
    disagreements = Math.min(disagreements + 1, MOST_DISAGREEMENTS);
    contradicted = true;
    out |= disagreements >= DISAGREEMENTS_TO_BE_OUT;
  }

  /** Counts one reading that agrees with the inliers. */
  void confirm() {
    departing = false;
    if (--disagreements <= 0) {
      readmit();
    }
  }

  /**
   * Counts one reading that looks healthy while no other sensor can confirm it. The count is first
   * cut, so that a few such readings readmit the sensor.
   */
  void confirmAlone() {
    disagreements = Math.min(disagreements, DISAGREEMENTS_TO_BE_OUT);
    confirm();
  }

  /** Puts the sensor out at once, because it was seen to break. */
  void outvote() {
    disagreements = Math.max(disagreements, DISAGREEMENTS_TO_BE_OUT);
    out = true;
    departing = true;
    readingsApart = GRACE_READINGS;
  }

  /**
   * Puts the sensor out at once, because it has never agreed with the others. It is then {@link
   * #unproven}.
   */
  void exclude() {
    unproven |= !out;
    outvote();
  }

  void readmit() {
    disagreements = 0;
    out = false;
    unproven = false;
    departing = false;
    outByReports = false;
    contradicted = false;
  }

  /**
   * Takes a node's report that the sensor is out. A majority of sensors can overturn one node's
   * report, but not the reports of two nodes or of the sensor's own.
   */
  void report(int node, boolean itsOwn) {
    boolean first = reporter == NOBODY;
    if (first) {
      reporter = node;
      exclude();
      disagreements = MOST_DISAGREEMENTS;
    }
    if (out && (itsOwn || node != reporter)) {
      unproven = false;
      outByReports = true;
    }
  }

  boolean out() {
    return out;
  }

  /**
   * Whether the sensor is out although it was not seen to break, so that the others may be the ones
   * that are wrong.
   */
  boolean unproven() {
    return unproven;
  }

  /** Whether the sensor is out on the reports of two nodes, or of its own. */
  boolean outByReports() {
    return outByReports;
  }

  boolean reported() {
    return reporter != NOBODY && out;
  }

  /** Whether the sensor is out by this node's own vote, and not only on others' reports. */
  boolean outByVote() {
    return out && contradicted;
  }

  boolean hasDisagreed() {
    return disagreements > 0;
  }

  /** Whether its latest reading differed from the others. */
  boolean departing() {
    return departing;
  }

  long departedStep() {
    return departedStep;
  }

  /**
   * Whether the sensor may vote. One that broke long ago may not, or it could form a majority with
   * the next to break.
   */
  boolean votes() {
    return !out || readingsApart < GRACE_READINGS;
  }
}
