package starling.radio.frame;

import java.util.function.IntPredicate;

/**
 * Who a node is during one boot, and whom it listens to.
 *
 * @param boot differs from boot to boot; below {@link Frame#BOOTS}
 * @param nonceSeed random at each boot: all replay protection rests on it
 * @param fingerprint of the model and estimator, which peers must share
 * @param periodNanos a whole number of milliseconds, which peers must share
 * @param neighbours whose frames to accept
 * @param maxPeers how many nodes to keep track of
 * @param greetingGapNanos the least time between two greetings
 */
public record Identity(
    int id,
    int boot,
    int nonceSeed,
    int fingerprint,
    long periodNanos,
    IntPredicate neighbours,
    int maxPeers,
    long greetingGapNanos) {

  int periodMillis() {
    return (int) (periodNanos / 1_000_000);
  }
}
