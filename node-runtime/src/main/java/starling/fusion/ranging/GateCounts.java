package starling.fusion.ranging;

/**
 * Counts the recently heard sensors by their result at the innovation gate. The counts show whether
 * a few sensors are wrong, or the track is.
 */
final class GateCounts {
  int heard;

  /** Sensors whose readings still arrive at their usual interval. */
  int current;

  /** Sensors whose last reading differed from the one before. */
  int changing;

  int outvoted;

  /** Sensors that are not outvoted, and whose last reading failed the gate. */
  int failing;

  /** Sensors that are not outvoted, and have failed the gate at least twice in a row. */
  int failingRepeatedly;

  void count(SensorHistory[] histories, long now, int memorySteps) {
    heard = 0;
    current = 0;
    changing = 0;
    outvoted = 0;
    failing = 0;
    failingRepeatedly = 0;
    for (SensorHistory history : histories) {
      if (history.heardWithin(now, memorySteps)) {
        heard++;
        changing += history.repeatDetector.changes() ? 1 : 0;
        current += history.isCurrent(now, memorySteps) ? 1 : 0;
        outvoted += history.outvoted ? 1 : 0;
        failing += !history.outvoted && history.gateFailures > 0 ? 1 : 0;
        failingRepeatedly += !history.outvoted && history.gateFailures > 1 ? 1 : 0;
      }
    }
  }
}
