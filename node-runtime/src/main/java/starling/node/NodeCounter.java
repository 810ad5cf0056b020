package starling.node;

/** What a node counts, beside its frames, its link and its sensors. */
public enum NodeCounter {
  /** Steps published. */
  STEPS,
  /** Steps that had ended before the node was polled, and so had no reading of its own. */
  MISSED_STEPS,
  /** Times that network time jumped by a period or more. */
  TIME_JUMPS,
  /** Readings taken by the node's own sensors. */
  OWN_READINGS,
  /** Readings taken from neighbours. */
  HEARD_READINGS,
  /** Of those, the ones that came after their step, and were used all the same. */
  LATE_READINGS,
  /** Readings that came too late to use. */
  EXPIRED_READINGS,
  /** Readings heard again, by another route. */
  REPEATED_READINGS,
  /** Readings passed on for other nodes. */
  RELAYED_READINGS,
  /** Readings lost because a table or queue was full, or that the radio never had room for. */
  OVERFLOWED_READINGS,
  /** Values that were not finite, or absurdly large. */
  INVALID_VALUES,
  /** Values rejected by the vote. */
  OUTVOTED_VALUES,
  /** Values rejected as spikes. */
  SPIKES,
  /** Payloads of fresh frames that made no sense. */
  BAD_PAYLOADS,
  /** Neighbours' round payloads that came after the round's deadline. */
  LATE_ROUNDS,
  /** This node's round payloads that could not be sent before the deadline. */
  UNSENT_ROUNDS
}
