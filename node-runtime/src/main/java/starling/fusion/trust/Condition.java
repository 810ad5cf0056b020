package starling.fusion.trust;

/** What a node has concluded about one sensor on one axis. It lasts from step to step. */
public enum Condition {
  /** There is no evidence of a fault. */
  SOUND,
  /** The sensor disagreed with the majority, and has not yet agreed again for long enough. */
  OUTVOTED,
  /** The sensor repeats one value for longer than it usually does. */
  STUCK,
  /** It has become far noisier than it was, and than the others are. */
  WILD,
  /** It disagrees with others, and there is no majority to say which are right. */
  DISPUTED
}
