package starling.testbed;

/**
 * Something that a node has found wrong.
 *
 * @param code its stable name, such as "sensor_fault"
 * @param node the id of the node that it is about, which need not be the one that reports it
 * @param message what is wrong and what to do, in words that may change between releases
 * @since 0.1.0
 */
public record Problem(String code, int node, String message) {}
