package starling.telemetry;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import starling.config.Network;
import starling.config.NodeConfig;
import starling.node.SensorPlan;

/**
 * How to label one of the model's axes.
 *
 * @param unit the file's; else empty unless all the sensors that name a unit for it agree
 */
public record AxisLabel(String name, String unit, boolean angle, boolean local) {
  /** A scale or offset beyond these converts to another unit, such as feet or kelvins. */
  private static final double MOST_CALIBRATION = 0.25;

  private static final double MOST_CELSIUS_OFFSET = 100;

  /** The axes of a network, in order. */
  public static List<AxisLabel> of(Network network) {
    List<AxisLabel> axes = new ArrayList<>();
    for (String name : network.subject().axes()) {
      boolean angle = network.subject().isAngle(axes.size());
      boolean local = (network.localAxes() >> axes.size() & 1) != 0;
      String ofDrivers = angle ? "°" : unit(network, axes.size());
      axes.add(
          new AxisLabel(
              name, network.labels().units().getOrDefault(name, ofDrivers), angle, local));
    }
    return axes;
  }

  /** The label of a "range" or a "bearing", which is a reading of no one axis. */
  public static AxisLabel ofPart(String name) {
    boolean bearing = name.equals("bearing");
    return new AxisLabel(name, bearing ? "°" : "m", bearing, false);
  }

  private static String unit(Network network, int axis) {
    Set<String> units = new HashSet<>();
    for (NodeConfig node : network.nodes()) {
      for (SensorPlan sensor : node.sensors()) {
        for (int i = 0; i < sensor.axes().length; i++) {
          String unit = sensor.setup().channels().get(i).unit();
          if (sensor.axes()[i] != axis || unit.isEmpty()) {
            continue;
          }
          boolean converted =
              Math.abs(Math.abs(sensor.scales()[i]) - 1) > MOST_CALIBRATION
                  || (unit.equals("C") && Math.abs(sensor.offsets()[i]) > MOST_CELSIUS_OFFSET);
          units.add(converted ? "" : unit.equals("C") ? "°C" : unit);
        }
      }
    }
    return units.size() == 1 ? units.iterator().next() : "";
  }
}
