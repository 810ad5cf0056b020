package starling.telemetry;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import starling.node.Node;
import starling.node.NodeCounter;
import starling.radio.LinkCounter;
import starling.radio.frame.FrameCounter;
import starling.sensor.SensorCounter;

/** All of a node's counters under the names that users see. */
public final class Counters {
  private static final NodeCounter[] NODE = NodeCounter.values();
  private static final FrameCounter[] FRAME = FrameCounter.values();
  private static final LinkCounter[] LINK = LinkCounter.values();
  private static final SensorCounter[] SENSOR = SensorCounter.values();

  static final List<String> NAMES = names();

  private Counters() {}

  private static List<String> names() {
    List<String> names = new ArrayList<>();
    addNames("", NODE, names);
    names.add("estimator_fallbacks");
    addNames("frames_", FRAME, names);
    addNames("link_", LINK, names);
    addNames("sensor_", SENSOR, names);
    return List.copyOf(names);
  }

  private static void addNames(String prefix, Enum<?>[] counters, List<String> names) {
    for (Enum<?> counter : counters) {
      names.add(prefix + counter.name().toLowerCase(Locale.ROOT));
    }
  }

  /** Fills the start of an array in the order of {@link #NAMES}, without allocating. */
  static void read(Node node, long[] counts) {
    int at = 0;
    for (NodeCounter counter : NODE) {
      counts[at++] = node.count(counter);
    }
    counts[at++] = node.estimatorFallbacks();
    for (FrameCounter counter : FRAME) {
      counts[at++] = node.endpoint().count(counter);
    }
    for (LinkCounter counter : LINK) {
      counts[at++] = node.link().count(counter);
    }
    for (SensorCounter counter : SENSOR) {
      long sum = 0;
      for (int i = 0; i < node.plan().sensors().size(); i++) {
        sum += node.sensor(i).count(counter);
      }
      counts[at++] = sum;
    }
  }

  /** What {@link #read} gave, by name. */
  static Map<String, Long> named(long[] counts) {
    Map<String, Long> named = new LinkedHashMap<>();
    for (int i = 0; i < NAMES.size(); i++) {
      named.put(NAMES.get(i), counts[i]);
    }
    return named;
  }

  /** The counters of a node that has stopped, or on its own thread. This allocates. */
  public static Map<String, Long> of(Node node) {
    long[] counts = new long[NAMES.size()];
    read(node, counts);
    return named(counts);
  }
}
