package starling.fusion.trust;

/** What a node has concluded about one sensor on one axis. It lasts from step to step. */
public enum Condition {
  /** Nothing speaks against it. */
  SOUND,
  /** It has left the other sensors, and has not yet agreed with them again for long enough. */
  OUTVOTED,
  /** It repeats one value, which is not its habit. */
  STUCK,
  /** It has become far noisier than it was, and than the others are. */
  WILD,
  /** It disagrees with others, and there is no majority to say which are right. */
  DISPUTED
}
