package starling.config;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import starling.fusion.AxisTraits;
import starling.fusion.Subject;
import starling.node.SensorPlan;
import starling.sensor.Channel;
import starling.settings.MatrixSettings;
import starling.settings.Section;

/** Finds each axis's limits, from the model's min and max or else its drivers, and its lag. */
final class TraitsReader {
  private static final double NONE = Double.POSITIVE_INFINITY;

  private TraitsReader() {}

  static List<AxisTraits> read(
      Section model, Subject subject, List<NodeConfig> nodes, boolean physicalLimits) {
    double[] min = perAxis(model, "min", subject);
    double[] max = perAxis(model, "max", subject);
    List<SensorPlan> sensors = nodes.stream().flatMap(node -> node.sensors().stream()).toList();
    List<AxisTraits> all = new ArrayList<>();
    for (int axis = 0; axis < min.length; axis++) {
      AxisTraits physical = ofSensors(axis, sensors, physicalLimits && !subject.isAngle(axis));
      double low = Double.isNaN(min[axis]) ? physical.min() : min[axis];
      double high = Double.isNaN(max[axis]) ? physical.max() : max[axis];
      if (!(low < high)) {
        model.problem(
            Double.isNaN(min[axis]) ? "max" : "min",
            "leaves %s no values: it would be from %s to %s"
                .formatted(subject.axes().get(axis), low, high));
      }
      all.add(new AxisTraits(low, high, physical.leastAge(), physical.mostAge()));
    }
    return all;
  }

  /** A table by axis, a list, or one number for every axis but angles. NaN where none is stated. */
  private static double[] perAxis(Section model, String key, Subject subject) {
    List<String> axes = subject.axes();
    double[] values = new double[axes.size()];
    Arrays.fill(values, Double.NaN);
    if (!model.hasTable(key)) {
      values = MatrixSettings.vector(model, key, values.length, values);
      for (int axis = 0; axis < values.length; axis++) {
        values[axis] = subject.isAngle(axis) ? Double.NaN : values[axis];
      }
      return values;
    }
    Section table = model.table(key);
    for (String name : table.keys()) {
      int axis = axes.indexOf(name);
      double value = table.number(name, Double.NaN);
      if (axis < 0) {
        table.unknown(name, name, axes);
      } else if (subject.isAngle(axis)) {
        table.problem(name, "an angle wraps, and cannot have a limit");
      } else {
        values[axis] = value;
      }
    }
    return values;
  }

  /**
   * The widest limits that any sensor gives, since a limit that is too tight gives a wrong value.
   */
  private static AxisTraits ofSensors(int axis, List<SensorPlan> sensors, boolean limited) {
    double min = NONE;
    double max = -NONE;
    double leastAge = NONE;
    double mostAge = 0;
    for (SensorPlan sensor : sensors) {
      List<Channel> channels = sensor.setup().channels();
      for (int i = 0; i < Math.min(channels.size(), sensor.axes().length); i++) {
        Channel channel = channels.get(i);
        if (sensor.axes()[i] != axis || sensor.spec().rows().length > 0) {
          continue;
        }
        // A sighting joins a range that is a mean with a bearing that need not be.
        leastAge = Math.min(leastAge, sensor.spec().varying() ? 0 : channel.ageInPeriods());
        mostAge = Math.max(mostAge, channel.ageInPeriods());
        if (limited && (channel.min() > -NONE || channel.max() < NONE)) {
          double[] limits = calibrated(channel, sensor.scales()[i], sensor.offsets()[i]);
          min = Math.min(min, limits[0]);
          max = Math.max(max, limits[1]);
        }
      }
    }
    return min < max
        ? new AxisTraits(min, max, Math.min(leastAge, mostAge), mostAge)
        : new AxisTraits(-NONE, NONE, Math.min(leastAge, mostAge), mostAge);
  }

  /**
   * A scale and offset may correct the chip, which leaves the limits as they are, or change the
   * unit, which moves them. A small change to a quantity with both limits is taken as a correction.
   * Otherwise the limits allow for either.
   */
  private static double[] calibrated(Channel channel, double scale, double offset) {
    double span = channel.max() - channel.min();
    if (span < NONE && Math.abs(scale - 1) <= 0.25 && Math.abs(offset) <= 0.25 * span) {
      return new double[] {channel.min(), channel.max()};
    }
    double first = scale * channel.min() + offset;
    double second = scale * channel.max() + offset;
    boolean otherUnit = span < NONE;
    return new double[] {
      Math.min(Math.min(first, second), otherUnit ? NONE : channel.min()),
      Math.max(Math.max(first, second), otherUnit ? -NONE : channel.max())
    };
  }
}
