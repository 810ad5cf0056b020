package starling.filter.kalman;

/**
 * Lets a recursive filter take out-of-sequence readings exactly. A ring has a slot for each recent
 * step, holding that step's readings and the filter as it was before them. A late reading is filed
 * under its own step, and the steps from there on are run again. Subclasses own the slots' content.
 */
public abstract class Reprocessor {
  private final int slots;
  private int newest;
  private int filled;
  private int oldestChanged;

  /** For readings up to so many steps late. Slots are numbered from 0 to that number. */
  protected Reprocessor(int maxAge) {
    slots = maxAge + 1;
  }

  /** Empties a slot of its readings. */
  protected abstract void clear(int slot);

  /** Copies the filter into a slot. */
  protected abstract void save(int slot);

  /** The reverse of {@link #save}. */
  protected abstract void restore(int slot);

  /** Does the part of a step that needs no readings. */
  protected abstract void predict();

  /** Does the rest, with a slot's readings. */
  protected abstract void update(int slot);

  /** Starts a step, and leaves the filter predicted. */
  public final void advance() {
    newest = newest + 1 == slots ? 0 : newest + 1;
    filled = filled < slots ? filled + 1 : slots;
    oldestChanged = 0;
    clear(newest);
    predictFrom(newest);
  }

  /** The slot in which to file a reading of so many steps ago; -1 if that step is not kept. */
  protected final int slotToChange(int age) {
    if (age >= filled) {
      return -1;
    }
    oldestChanged = age > oldestChanged ? age : oldestChanged;
    return slot(age);
  }

  /** The slot of the step so many steps ago. */
  protected final int slot(int age) {
    assert age >= 0 && age < slots : "the step is outside the ring";
    return age <= newest ? newest - age : newest - age + slots;
  }

  /** Brings the filter to the end of the step. Call it once in each step. */
  public final void settle() {
    if (oldestChanged == 0) {
      update(newest);
      return;
    }
    restore(slot(oldestChanged));
    for (int age = oldestChanged; age >= 0; age--) {
      predictFrom(slot(age));
      update(slot(age));
    }
  }

  /** Forgets the past steps. */
  public final void reset() {
    filled = 0;
    for (int slot = 0; slot < slots; slot++) {
      clear(slot);
    }
  }

  private void predictFrom(int slot) {
    if (slots > 1) {
      save(slot);
    }
    predict();
  }
}
