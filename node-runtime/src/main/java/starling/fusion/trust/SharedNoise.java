package starling.fusion.trust;

/**
 * Compares the sensors' noise levels, to tell a burst that affects them all from one faulty sensor.
 */
final class SharedNoise {
  /** A sensor is wild with this many times the variance of the others, and of its own past. */
  private static final double WILD_AGAINST_OTHERS = 100;

  private static final double WILD_AGAINST_PAST = 25;

  /** The median noise variance of the healthy sensors. */
  double typical;

  private final Median median;

  SharedNoise(int capacity) {
    median = new Median(capacity);
  }

  /**
   * Sets each sensor's variance. If most sensors are in a burst of noise, all their variances are
   * raised. A sensor with a large burst of its own is marked as wild.
   */
  void compare(SensorTrackList present) {
    raiseUnmeasured(present);
    median.clear();
    int raised = 0;
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      if (track.isPeer()) {
        median.add(track.noise.level() / track.noise.calm());
        raised += track.noise.level() > track.noise.calm() ? 1 : 0;
      }
    }
    double burst = 2 * raised > median.size() ? median.low() : 1;
    median.clear();
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      track.variance =
          Math.max(track.noise.level(), burst * track.noise.calm()) * track.noiseUnit();
      if (track.isPeer()) {
        median.add(track.variance);
      }
    }
    int peers = median.size();
    typical = peers == 0 ? typical : median.low();
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      if (track.heard() && !track.trusted) {
        judgeNoise(track, peers > 0);
      }
    }
  }

  /**
   * Raises the noise of sensors that have never changed to that of the quietest one that has. Their
   * noise is only a guess from their last digit, and they may be stuck, so they must not get the
   * most weight.
   */
  private static void raiseUnmeasured(SensorTrackList present) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < present.size(); i++) {
      SensorTrack track = present.get(i);
      if (track.hasChanged && track.isPeer()) {
        least = Math.min(least, track.noise.calm() * track.noiseUnit());
      }
    }
    for (int i = 0; i < present.size() && Double.isFinite(least); i++) {
      SensorTrack track = present.get(i);
      if (!track.hasChanged && track.stated == 0 && track.noise.calm() < least) {
        track.noise.start(least, 2);
      }
    }
  }

  private void judgeNoise(SensorTrack track, boolean anyPeer) {
    // The threshold for staying wild is lower than that for becoming wild, so that the condition
    // does not flicker.
    double ease = track.wild ? 3 : 1;
    boolean wild =
        ease * track.noise.level() > WILD_AGAINST_PAST * track.noise.baseline()
            && (anyPeer ? ease * track.variance > WILD_AGAINST_OTHERS * typical : track.wild);
    if (track.wild && !wild) {
      track.departure = 0;
    }
    track.wild = wild;
    if (!wild) {
      track.noise.updateBaseline();
    }
  }
}
