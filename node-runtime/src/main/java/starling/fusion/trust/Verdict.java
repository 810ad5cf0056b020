package starling.fusion.trust;

/** What became of one value of a reading. */
public enum Verdict {
  /** It went to the estimator. */
  ACCEPTED,
  /** It is not finite, or absurdly large. */
  INVALID,
  /** It is far from what the other sensors read. It may still be a true local event. */
  OUTVOTED,
  /** It is far from the prediction, and waits to see whether the next two are as well. */
  HELD,
  /** It was held, and the change proved real: it has now gone to the estimator, late. */
  RELEASED,
  /** It was held, and proved to be a spike. */
  DROPPED
}
