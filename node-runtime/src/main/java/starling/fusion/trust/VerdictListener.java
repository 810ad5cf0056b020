package starling.fusion.trust;

import starling.fusion.Reading;

/**
 * Hears what the trust layer decides. A value that is held is reported again when it is settled.
 */
@FunctionalInterface
public interface VerdictListener {
  /** One value's verdict. The reading is valid only during the call. */
  void onVerdict(Reading reading, int axis, Verdict verdict);
}
