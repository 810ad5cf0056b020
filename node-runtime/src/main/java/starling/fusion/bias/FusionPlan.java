package starling.fusion.bias;

import java.util.Arrays;
import java.util.List;
import starling.fusion.EstimatorContext;
import starling.fusion.Payloads;
import starling.fusion.SensorSpec;

/**
 * Who takes part in {@code difference-fusion}. In round 1 each member sends its {@link TrackLog}.
 * In round 2 the centre sends, after the usual head:
 *
 * <pre>
 * | an answer for each member, 1 | known 1 | x, P | each bias and its deviation, as floats |
 * </pre>
 *
 * The last two are there only if it has an estimate.
 *
 * @param members the ids, in order, of the other nodes that have sensors
 * @param readings by member, the numbers that its sensors give in a step
 * @param biases the entries of all sensors' biases together
 */
record FusionPlan(int centre, int[] members, int[] readings, int biases) {
  static FusionPlan of(EstimatorContext context, int centre) {
    List<EstimatorContext.Member> members =
        context.nodes().stream()
            .filter(node -> node.id() != centre && !node.sensors().isEmpty())
            .sorted((a, b) -> Integer.compare(a.id(), b.id()))
            .toList();
    return new FusionPlan(
        centre,
        members.stream().mapToInt(EstimatorContext.Member::id).toArray(),
        members.stream().mapToInt(node -> channels(node.sensors())).toArray(),
        BiasSetup.biasEntries(context.sensors()));
  }

  static int channels(List<SensorSpec> sensors) {
    return sensors.stream().mapToInt(sensor -> Integer.bitCount(sensor.axes())).sum();
  }

  /** A node's place among the members; negative if it is none. */
  int indexOf(int node) {
    return Arrays.binarySearch(members, node);
  }

  int bodyBytes(int states) {
    return Math.max(
        TrackLog.bytes(states, Arrays.stream(readings).max().orElse(0)),
        members.length + 1 + Payloads.pairBytes(states) + 2 * Float.BYTES * biases);
  }
}
