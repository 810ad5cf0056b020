package starling.fusion;

/**
 * The node that an estimator runs on.
 *
 * @param maxPeers the most neighbours that it can hear
 * @param maxSources the most sensors, its own included, that it can have readings from
 * @param maxAge the most steps by which a reading can be late
 */
public record NodeSpec(int node, int maxPeers, int maxSources, int maxAge) {}
