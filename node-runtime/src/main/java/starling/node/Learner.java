package starling.node;

import java.util.List;
import java.util.function.Consumer;
import starling.fusion.LearntStateCodec;
import starling.fusion.SensorSpec;

/**
 * A part of a node whose knowledge takes long to replace.
 *
 * @param name what it has learnt, in words; different for each part
 * @param sensors those that it has learnt about; if any of them changes, it is of no more use
 * @param keep saves or restores it, always with as many numbers
 */
public record Learner(String name, List<SensorSpec> sensors, Consumer<LearntStateCodec> keep) {}
