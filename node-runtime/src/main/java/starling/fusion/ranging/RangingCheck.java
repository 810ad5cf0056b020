package starling.fusion.ranging;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import starling.filter.Model;
import starling.fusion.EstimatorContext;
import starling.fusion.EstimatorContext.Member;
import starling.fusion.SensorSpec;
import starling.fusion.Subject;
import starling.sensor.Viewpoint;
import starling.settings.Section;

/** Reports what keeps a network's ranges and bearings from locating a target. */
final class RangingCheck {
  /** Sensors lie in one line if they stray from it by less than this share of its length. */
  private static final double IN_LINE = 0.02;

  /** The number of distances, and of directions, that the search tries around each sensor. */
  private static final int GRID = 60;

  private static final int MOST_SEARCHED = 64;

  private final EstimatorContext context;

  RangingCheck(EstimatorContext context) {
    this.context = context;
  }

  /** Whether the model is a point in the plane, whose x and y are states of their own. */
  boolean checkModel(int xAxis) {
    Subject subject = context.subject();
    Model model = subject.model();
    boolean plane = model.axes() == 2 && subject.angles() == 0 && !model.variesByStep();
    for (int axis = 0; axis < 2 && plane; axis++) {
      double[] row = new double[model.states()];
      model.row(axis, 0, row);
      row[subject.firstState(axis)] -= 1;
      plane = Arrays.stream(row).allMatch(entry -> entry == 0);
    }
    if (!plane) {
      context
          .modelSettings()
          .problem(
              "axes",
              "range and bearing sensors need a model of the target's x and y alone, such as"
                  + " axes = [\"x\", \"y\"]; measure anything else in a network of its own");
      return false;
    }
    for (Member node : context.nodes()) {
      for (SensorSpec sensor : node.sensors()) {
        Section table = node.sensorSettings().get(sensor.index());
        if (sensor.isPartial() && !sensor.measures(xAxis)) {
          table.problem("measures", "has x and y the other way round than another sensor has");
        } else if (!sensor.isPartial() && (sensor.rows().length > 0 || sensor.bias() != null)) {
          table.problem(
              sensor.bias() == null ? "H" : "bias",
              "cannot be used beside range and bearing sensors");
        }
      }
    }
    return true;
  }

  /** The Kalman family needs each range's and bearing's noise. */
  void requireNoise(String estimator) {
    for (Member node : context.nodes()) {
      for (SensorSpec sensor : node.sensors()) {
        Viewpoint from = sensor.viewpoint();
        if (from != null && !from.noiseStated()) {
          String part = from.kind() == Viewpoint.Kind.RANGE ? "range" : "bearing";
          node.sensorSettings()
              .get(sensor.index())
              .problem(
                  part,
                  estimator
                      + " needs its standard deviation inside the braces, such as noise = 0.1");
        }
      }
    }
  }

  void checkLayout() {
    Member first =
        context.nodes().stream()
            .filter(node -> node.sensors().stream().anyMatch(SensorSpec::isPartial))
            .findFirst()
            .orElseThrow();
    String whyInsufficient = whyInsufficient(context.sensors());
    if (!whyInsufficient.isEmpty()) {
      first.settings().warn("position", whyInsufficient);
      return;
    }
    List<Viewpoint> all =
        context.sensors().stream().map(SensorSpec::viewpoint).filter(Objects::nonNull).toList();
    if (all.size() == context.sensors().size()
        && all.size() <= MOST_SEARCHED
        && !canLocateAnywhere(all)) {
      first
          .settings()
          .warn(
              "position",
              "there is no place where enough sensors see the target to locate it; check their reach,"
                  + " cone and heading with the map of `starling simulate --report`");
    }
    Map<Integer, Member> byId =
        context.nodes().stream().collect(Collectors.toMap(Member::id, node -> node, (a, b) -> a));
    for (Member node : context.nodes()) {
      if (!whyInsufficient(heardBy(node, byId)).isEmpty()) {
        node.settings()
            .warn(
                "id",
                "this node hears too few sensors to locate the target; add a neighbour, or raise radio.hops");
      }
    }
  }

  private List<SensorSpec> heardBy(Member node, Map<Integer, Member> byId) {
    Set<Integer> reached = new HashSet<>(Set.of(node.id()));
    for (int hop = 0; hop < context.hops() && reached.size() < byId.size(); hop++) {
      List.copyOf(reached).forEach(id -> reached.addAll(byId.getOrDefault(id, node).neighbours()));
    }
    return reached.stream()
        .sorted()
        .flatMap(id -> byId.getOrDefault(id, node).sensors().stream())
        .toList();
  }

  /**
   * The reason why these sensors could not locate a target even with unlimited reach, or an empty
   * string.
   */
  private static String whyInsufficient(List<SensorSpec> sensors) {
    if (!sensors.stream().allMatch(SensorSpec::isPartial)) {
      return "";
    }
    List<Viewpoint> all =
        sensors.stream().map(SensorSpec::viewpoint).filter(Objects::nonNull).toList();
    long kinds = all.stream().map(Viewpoint::kind).distinct().count();
    long places = all.stream().map(from -> List.of(from.x(), from.y())).distinct().count();
    boolean ranges = all.stream().allMatch(from -> from.kind() == Viewpoint.Kind.RANGE);
    if (kinds < 2 && places < (ranges ? 3 : 2)) {
      return "the target cannot be located: that takes ranges from three places, bearings from two, or a range and a bearing";
    } else if (kinds > 1 || places < 3 || !inLine(all)) {
      return "";
    }
    return ranges
        ? "the nodes are in one line, so their ranges fit the target's mirror image as well, and no track starts; move one off the line"
        : "the nodes are in one line, so their bearings cannot locate a target near that line; move one off it";
  }

  private static boolean inLine(List<Viewpoint> all) {
    double centreX = all.stream().mapToDouble(Viewpoint::x).average().orElse(0);
    double centreY = all.stream().mapToDouble(Viewpoint::y).average().orElse(0);
    NormalEquations spread = new NormalEquations();
    all.forEach(from -> spread.add(from.x() - centreX, from.y() - centreY, 0, 1));
    double cos = Math.cos(spread.principalAngle());
    double sin = Math.sin(spread.principalAngle());
    DoubleSummaryStatistics along =
        all.stream().mapToDouble(from -> from.x() * cos + from.y() * sin).summaryStatistics();
    DoubleSummaryStatistics across =
        all.stream().mapToDouble(from -> from.y() * cos - from.x() * sin).summaryStatistics();
    return across.getMax() - across.getMin() <= IN_LINE * (along.getMax() - along.getMin());
  }

  /**
   * Whether the target can be located anywhere. It searches a grid around each sensor, out to its
   * reach or to the other sensors.
   */
  private static boolean canLocateAnywhere(List<Viewpoint> all) {
    Geometry geometry = new Geometry(all);
    for (Viewpoint from : all) {
      double farthest =
          all.stream().mapToDouble(other -> from.range(other.x(), other.y())).max().orElse(0);
      double radius = Double.isFinite(from.reach()) ? from.reach() : Math.max(1, 2 * farthest);
      for (int i = 0; i < GRID * GRID; i++) {
        int ring = i / GRID;
        double distance = radius * (ring + 0.5) / GRID;
        double angle = from.facing() + from.cone() * ((i % GRID + 0.5) / GRID - 0.5);
        if (!Double.isNaN(
            geometry.error(
                from.x() + distance * Math.cos(angle), from.y() + distance * Math.sin(angle)))) {
          return true;
        }
      }
    }
    return false;
  }
}
