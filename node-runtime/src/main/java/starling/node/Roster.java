package starling.node;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import starling.fusion.SensorSpec;
import starling.fusion.trust.Trust;
import starling.sensor.Viewpoint;

/** Every sensor of the network file, to look up without allocating. Immutable. */
public final class Roster {
  private final int[] keys;
  private final SensorSpec[] sensors;
  private final SensorSpec stranger;

  /** A roster of these sensors, for a model of so many axes. */
  public Roster(List<SensorSpec> listed, int axes) {
    sensors =
        listed.stream()
            .sorted(Comparator.comparingInt(sensor -> key(sensor.node(), sensor.index())))
            .toArray(SensorSpec[]::new);
    keys = Arrays.stream(sensors).mapToInt(sensor -> key(sensor.node(), sensor.index())).toArray();
    double[] worst = new double[axes * axes];
    for (SensorSpec sensor : sensors) {
      for (int at = 0; at < worst.length; at += axes + 1) {
        worst[at] = Math.max(worst[at], sensor.covariance()[at]);
      }
    }
    stranger = SensorSpec.unlisted(worst, false);
  }

  /** How this network's readings are judged, for an estimator that tunes itself or not. */
  Trust.Settings trustSettings(boolean enabled, boolean selfTuning) {
    double[] worst = new double[stranger.resolution().length];
    Arrays.setAll(worst, axis -> stranger.covariance()[axis * worst.length + axis]);
    for (SensorSpec sensor : sensors) {
      for (int axis = 0; axis < worst.length && sensor.varying(); axis++) {
        worst[axis] = worst[axis] == 0 && sensor.measures(axis) ? 1 : worst[axis];
      }
    }
    boolean anyOwnModel = Arrays.stream(sensors).anyMatch(SensorSpec::hasOwnModel);
    return new Trust.Settings(enabled, selfTuning, true, worst, anyOwnModel);
  }

  /** Whether any sensor's readings bring their own covariance. */
  boolean anyVarying() {
    return Arrays.stream(sensors).anyMatch(SensorSpec::varying);
  }

  /**
   * What a sensor gives in the place of an axis's value, "range" or "bearing"; or else that axis.
   */
  public String quantity(int node, int sensor, String axis) {
    Viewpoint from = find(node, sensor, 0).viewpoint();
    return from != null && from.isPartial() ? from.kind().name().toLowerCase(Locale.ROOT) : axis;
  }

  static int key(int node, int sensor) {
    return node << 8 | sensor;
  }

  /**
   * The sensor that gave a reading of these axes. One that the file does not list, such as that of
   * a node added since, is taken to be as noisy as the worst that it does.
   */
  public SensorSpec find(int node, int sensor, int axes) {
    int at = Arrays.binarySearch(keys, key(node, sensor));
    return at >= 0 && (axes & ~sensors[at].axes()) == 0 ? sensors[at] : stranger;
  }
}
