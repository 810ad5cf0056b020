package starling.fusion.kalman;

import java.util.Arrays;

/**
 * Lets a belief take late readings. It keeps each recent step's information and the belief before
 * it, adds a reading to its own step, and runs again from there.
 */
public final class RerunFilter {
  private final Belief belief;
  private final Information[] before;
  private final boolean[] knownBefore;
  private final Information[] readings;
  private int newest;
  private int filled;
  private int oldestChanged;

  /** Drives a belief of so many states, for readings up to so many steps late. */
  public RerunFilter(Belief belief, int states, int maxAge) {
    this.belief = belief;
    before = new Information[maxAge + 1];
    readings = new Information[maxAge + 1];
    knownBefore = new boolean[maxAge + 1];
    Arrays.setAll(before, i -> new Information(states));
    Arrays.setAll(readings, i -> new Information(states));
  }

  /** Starts a step, and leaves the belief predicted. */
  public void advance() {
    newest = (newest + 1) % before.length;
    filled = Math.min(filled + 1, before.length);
    oldestChanged = 0;
    readings[newest].clear();
    predictFrom(newest);
  }

  /** Adds information to the step so many steps ago, unless that is beyond memory. */
  public void add(int age, Information information) {
    if (age < filled) {
      readings[slot(age)].add(1, information);
      oldestChanged = Math.max(oldestChanged, age);
    }
  }

  /** All the information of the step so many steps ago. */
  public Information at(int age) {
    return readings[slot(age)];
  }

  /** Ends the step. */
  public void settle() {
    if (oldestChanged > 0) {
      belief.restore(before[slot(oldestChanged)], knownBefore[slot(oldestChanged)]);
    }
    for (int age = oldestChanged; age >= 0; age--) {
      if (oldestChanged > 0) {
        predictFrom(slot(age));
      }
      belief.update(readings[slot(age)]);
    }
  }

  /** Forgets the past steps. */
  public void reset() {
    filled = 0;
    for (Information step : readings) {
      step.clear();
    }
  }

  private void predictFrom(int slot) {
    knownBefore[slot] = belief.save(before[slot]);
    belief.predict();
  }

  private int slot(int age) {
    return Math.floorMod(newest - age, before.length);
  }
}
