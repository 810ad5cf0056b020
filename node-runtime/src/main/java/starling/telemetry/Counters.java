package starling.telemetry;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import starling.node.Node;
import starling.node.NodeCounter;
import starling.radio.LinkCounter;
import starling.radio.frame.FrameCounter;
import starling.sensor.SensorCounter;

/** All of a node's counters under the names that users see. */
public final class Counters {
  private Counters() {}

  /** The counters of a node that has stopped, or on its own thread. This allocates. */
  public static Map<String, Long> of(Node node) {
    Map<String, Long> counts = new LinkedHashMap<>();
    for (NodeCounter counter : NodeCounter.values()) {
      counts.put(name("", counter), node.count(counter));
    }
    counts.put("estimator_fallbacks", node.estimatorFallbacks());
    for (FrameCounter counter : FrameCounter.values()) {
      counts.put(name("frames_", counter), node.endpoint().count(counter));
    }
    for (LinkCounter counter : LinkCounter.values()) {
      counts.put(name("link_", counter), node.link().count(counter));
    }
    for (int i = 0; i < node.plan().sensors().size(); i++) {
      for (SensorCounter counter : SensorCounter.values()) {
        counts.merge(name("sensor_", counter), node.sensor(i).count(counter), Long::sum);
      }
    }
    return counts;
  }

  private static String name(String prefix, Enum<?> counter) {
    return prefix + counter.name().toLowerCase(Locale.ROOT);
  }
}
