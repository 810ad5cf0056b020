package starling.fusion.ranging;

/** Counts the sensors that have been heard lately, by how they stand with the track. */
final class GateCounts {
  int heard;

  /** Those still arriving at their own pace. */
  int current;

  /** Those whose last reading differed from the one before. */
  int changing;

  int outvoted;

  /** Of the others, those outside the gate; and those outside it at least twice running. */
  int over;

  int overAgain;

  void take(SensorHistory[] histories, long now, int memorySteps) {
    heard = 0;
    current = 0;
    changing = 0;
    outvoted = 0;
    over = 0;
    overAgain = 0;
    for (SensorHistory history : histories) {
      if (history.heardWithin(now, memorySteps)) {
        heard++;
        changing += history.repetition.changes() ? 1 : 0;
        current += history.isCurrent(now, memorySteps) ? 1 : 0;
        outvoted += history.outvoted ? 1 : 0;
        over += !history.outvoted && history.timesOver > 0 ? 1 : 0;
        overAgain += !history.outvoted && history.timesOver > 1 ? 1 : 0;
      }
    }
  }
}
