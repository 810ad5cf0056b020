package starling.fusion.kalman;

import org.jspecify.annotations.Nullable;
import starling.filter.kalman.Reprocessor;

/** Drives a {@link Belief} on readings that may be late, kept as one information pair a step. */
public final class BeliefReprocessor extends Reprocessor {
  private final Belief belief;
  private final Information[] before;
  private final boolean[] knownBefore;
  private final Information[] readings;

  /** For readings up to so many steps late. */
  public BeliefReprocessor(Belief belief, int maxAge) {
    super(maxAge);
    this.belief = belief;
    before = new Information[maxAge + 1];
    readings = new Information[maxAge + 1];
    knownBefore = new boolean[maxAge + 1];
    for (int slot = 0; slot <= maxAge; slot++) {
      before[slot] = new Information(belief.state.length);
      readings[slot] = new Information(belief.state.length);
    }
  }

  /** The information of the step so many steps ago, to add to; null if that step is not kept. */
  public @Nullable Information change(int age) {
    int slot = slotToChange(age);
    return slot < 0 ? null : readings[slot];
  }

  /** Adds information to the step so many steps ago, if that is kept. */
  public void add(int age, Information information) {
    Information sum = change(age);
    if (sum != null) {
      sum.add(1, information);
    }
  }

  /** All the information of the step so many steps ago. */
  public Information at(int age) {
    return readings[slot(age)];
  }

  @Override
  protected void clear(int slot) {
    readings[slot].clear();
  }

  @Override
  protected void save(int slot) {
    knownBefore[slot] = belief.save(before[slot]);
  }

  @Override
  protected void restore(int slot) {
    belief.restore(before[slot], knownBefore[slot]);
  }

  @Override
  protected void predict() {
    belief.predict();
  }

  @Override
  protected void update(int slot) {
    belief.update(readings[slot]);
  }
}
