package starling.sensor.vl53l0x;

/**
 * Chooses the detectors (SPADs) that watch the chip's own laser. The factory's count and type are
 * used if they are possible. Otherwise the count is calibrated, as ST's API does: from three, one
 * more at a time, until the reference signal is nearest to 20 Mcps; and behind apertures, which dim
 * the light, if three open ones already see too much.
 */
final class ReferenceSpads {
  private static final int FIRST_APERTURE = 12;
  private static final int SPADS = 44;
  private static final int LEAST = 3;
  private static final int TARGET_RATE = 20 * 128;

  private long usable;
  private boolean aperture;
  private int count;
  private boolean settled;
  private int lastShortfall;

  /**
   * Starts from the factory's data.
   *
   * @param info the count, plus 0x80 for the aperture type
   * @param usableMap bit i is set if SPAD i is usable
   */
  void begin(int info, long usableMap) {
    usable = usableMap;
    aperture = (info & 0x80) != 0;
    count = info & 0x7F;
    settled = count > 0 && count <= (aperture ? SPADS - FIRST_APERTURE : FIRST_APERTURE);
    if (!settled) {
      count = LEAST;
      aperture = Long.bitCount(usable & ((1 << FIRST_APERTURE) - 1)) < LEAST;
    }
  }

  /** Whether the choice is made. */
  boolean isSettled() {
    return settled;
  }

  /** The SPADs to enable: the first so many usable ones of the type. */
  long map() {
    long left = aperture ? usable >> FIRST_APERTURE << FIRST_APERTURE : usable;
    long chosen = 0;
    for (int i = 0; i < count; i++) {
      chosen |= Long.lowestOneBit(left & ~chosen);
    }
    return chosen;
  }

  /**
   * Takes the reference signal that {@link #map} gave, in 1/128 Mcps, and moves on.
   *
   * @return false if no choice can reach the target
   */
  boolean measured(int rate) {
    if (rate > TARGET_RATE && count == LEAST && !aperture) {
      aperture = true;
    } else if (rate >= TARGET_RATE) {
      count -= count > LEAST && rate - TARGET_RATE > lastShortfall ? 1 : 0;
      settled = true;
    } else if (count < available()) {
      lastShortfall = TARGET_RATE - rate;
      count++;
    } else {
      // The types cannot be mixed, so all the open SPADs are the best that a dim chip can do.
      settled = !aperture && rate > 0;
      return settled;
    }
    return true;
  }

  private int available() {
    long open = (1L << FIRST_APERTURE) - 1;
    return Long.bitCount(usable & (aperture ? ((1L << SPADS) - 1) & ~open : open));
  }
}
