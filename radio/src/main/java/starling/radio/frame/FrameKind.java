package starling.radio.frame;

/** What a frame carries. The order gives the codes on the wire, from 0. */
public enum FrameKind {
  /** Who the sender is, and the challenges that prove frames fresh. */
  GREETING,
  /** Readings, the sender's own or relayed. */
  READINGS,
  /** An estimator's payload for one round. */
  ROUND
}
