package starling.fusion.trust;

/**
 * Whether a sensor is believed. Each reading that the others contradict adds doubt, and each that
 * they confirm takes some away. It is out from a little doubt until none is left, so that the
 * silence of the others can never let it back in.
 */
final class Standing {
  private static final int DOUBT_TO_BE_OUT = 3;
  private static final int MOST_DOUBT = 20;

  /** A real change may reach one sensor first, so for this many readings it keeps its vote. */
  private static final int GRACE_READINGS = 30;

  private static final int NOBODY = -1;

  private int doubt;
  private boolean out;
  private boolean unproven;
  private boolean departing;
  private long departedStep;
  private int readingsApart;
  private int reporter;
  private boolean hearsay;
  private boolean contradicted;

  void reset() {
    readmit();
    reporter = NOBODY;
  }

  /** Its reading differs from those of the sensors that are believed. */
  void depart(long step) {
    departedStep = departing ? departedStep : step;
    readingsApart = doubt == 0 && !departing ? 0 : Math.min(readingsApart + 1, GRACE_READINGS);
    departing = true;
  }

  /** A sensor that is believed has read since it departed, and has not followed it. */
  void contradict() {
    doubt = Math.min(doubt + 1, MOST_DOUBT);
    contradicted = true;
    out |= doubt >= DOUBT_TO_BE_OUT;
  }

  /** Its reading agrees with the sensors that are believed. */
  void confirm() {
    departing = false;
    if (--doubt <= 0) {
      readmit();
    }
  }

  /** It seems mended, and no other sensor is left to confirm that at length. */
  void confirmAlone() {
    doubt = Math.min(doubt, DOUBT_TO_BE_OUT);
    confirm();
  }

  /** Puts it out at once, for having left the others. */
  void convict() {
    doubt = Math.max(doubt, DOUBT_TO_BE_OUT);
    out = true;
    departing = true;
    readingsApart = GRACE_READINGS;
  }

  /** Puts it out at once, for never having been near the others. */
  void exclude() {
    unproven |= !out;
    convict();
  }

  void readmit() {
    doubt = 0;
    out = false;
    unproven = false;
    departing = false;
    hearsay = false;
    contradicted = false;
  }

  /**
   * Another node says that the sensor is out. One node's word only excludes it, and a majority of
   * sensors can overturn that. The word of two nodes, or of the sensor's own, convicts it.
   */
  void report(int node, boolean itsOwn) {
    boolean first = reporter == NOBODY;
    if (first) {
      reporter = node;
      exclude();
      doubt = MOST_DOUBT;
    }
    if (out && (itsOwn || node != reporter)) {
      unproven = false;
      hearsay = true;
    }
  }

  boolean out() {
    return out;
  }

  /**
   * Whether it is out without having been seen to break, so that the others may be what is wrong.
   */
  boolean unproven() {
    return unproven;
  }

  /** Whether other nodes have convicted it, before this one saw it work. */
  boolean hearsay() {
    return hearsay;
  }

  boolean reported() {
    return reporter != NOBODY && out;
  }

  /**
   * Whether this node has itself seen it contradicted, and does not only repeat what it was told.
   */
  boolean outByVote() {
    return out && contradicted;
  }

  boolean doubted() {
    return doubt > 0;
  }

  /** Whether its latest reading differed from the others. */
  boolean departing() {
    return departing;
  }

  long departedStep() {
    return departedStep;
  }

  /** Whether it has a vote. A sensor that broke long ago must not make a majority with the next. */
  boolean votes() {
    return !out || readingsApart < GRACE_READINGS;
  }
}
