package starling.fusion.cluster;

import java.nio.ByteBuffer;
import starling.fusion.Claim;
import starling.fusion.kalman.Belief;
import starling.fusion.kalman.Freshness;
import starling.fusion.kalman.Information;

/** What heads tell each other in the first round, and what they make of it. */
interface HeadExchange {
  /** Starts a step, before the node's filter is predicted. */
  void begin(boolean acting);

  /** Notes information from the cluster's own sensors, of so many steps ago. */
  default void noteOwn(int age, Information information) {}

  /** All the cluster's own readings are in. */
  default void ownReadingsDone() {}

  /** Writes the body of this head's payload; false, writing nothing, if it has nothing to say. */
  boolean write(ByteBuffer out);

  /** Says what the body of another cluster's payload claims. */
  void inspect(long step, ByteBuffer in, Freshness freshness, Claim out);

  /** The same for this cluster. */
  void inspectOwn(long step, Freshness freshness, Claim out);

  /** Heeds the ruling on this cluster's part; false if none of this step's readings is left. */
  boolean ruleOnOwn(long step, Claim ruling);

  /** Takes the body of another cluster's payload; false, changing nothing, if it is unusable. */
  boolean read(long step, int cluster, int sender, ByteBuffer in, Claim ruling);

  /** Ends the round, and writes the head's result if it has one. */
  boolean finish(Belief result);

  /** How often the method had to give way to a safer one. */
  default long fallbacks() {
    return 0;
  }

  /** Forgets everything. */
  default void reset() {}
}
