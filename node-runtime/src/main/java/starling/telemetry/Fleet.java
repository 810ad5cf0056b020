package starling.telemetry;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import starling.config.Network;
import starling.node.NodePlan;
import starling.problem.Announcement;
import starling.problem.ProblemCode;

/** Puts together what one node knows of each node that it hears of, or should. */
final class Fleet {
  private final Network network;
  private final int self;
  private final Set<Integer> expected = new TreeSet<>();

  Fleet(Network network, NodePlan plan) {
    this.network = network;
    self = plan.id();
    expected.add(self);
    plan.expected().sensors().forEach(sensor -> expected.add(sensor.node()));
  }

  /**
   * The members, in order of id.
   *
   * @param news by neighbour, its {@link Announcement}
   */
  List<NodeHealth.Member> members(
      List<NodeHealth.Neighbour> neighbours,
      Map<Integer, Long> news,
      Map<Integer, List<NodeHealth.Value>> values,
      List<NodeHealth.Problem> problems) {
    Map<Integer, NodeHealth.Neighbour> links =
        neighbours.stream().collect(Collectors.toMap(NodeHealth.Neighbour::node, link -> link));
    Set<Integer> ids = new TreeSet<>(expected);
    ids.addAll(links.keySet());
    ids.addAll(values.keySet());
    List<NodeHealth.Member> members = new ArrayList<>();
    for (int id : ids) {
      List<NodeHealth.MemberProblem> wrong = new ArrayList<>();
      problems.stream()
          .filter(problem -> problem.node() == id)
          .forEach(
              problem -> wrong.add(new NodeHealth.MemberProblem(problem.code(), problem.text())));
      wrong.addAll(announced(id == self ? 0 : news.getOrDefault(id, 0L)));
      members.add(member(id, links.get(id), values.getOrDefault(id, List.of()), wrong));
    }
    return members;
  }

  private NodeHealth.Member member(
      int id,
      NodeHealth.@Nullable Neighbour link,
      List<NodeHealth.Value> values,
      List<NodeHealth.MemberProblem> problems) {
    String name = network.labels().name(id);
    double age = values.stream().mapToDouble(NodeHealth.Value::ageSeconds).min().orElse(Double.NaN);
    if (id != self && link != null && link.frames() > 0) {
      // Readings that go on arriving from a silent neighbour have come by way of another.
      boolean direct = !link.state().equals("silent") || !(age < link.silentSeconds() / 2);
      if (direct) {
        return new NodeHealth.Member(
            id,
            name,
            link.state(),
            link.quality(),
            link.rssiDbm(),
            link.silentSeconds(),
            values,
            problems);
      }
    }
    String silent = ProblemCode.SENSOR_SILENT.word();
    long silentSensors = problems.stream().filter(each -> each.code().equals(silent)).count();
    boolean stopped =
        silentSensors == values.stream().map(NodeHealth.Value::sensor).distinct().count();
    String state =
        id == self ? "self" : values.isEmpty() ? "unheard" : stopped ? "silent" : "relayed";
    return new NodeHealth.Member(id, name, state, Double.NaN, Double.NaN, age, values, problems);
  }

  private List<NodeHealth.MemberProblem> announced(long bits) {
    List<NodeHealth.MemberProblem> problems = new ArrayList<>();
    for (ProblemCode code : Announcement.codes(bits)) {
      problems.add(
          new NodeHealth.MemberProblem(
              code.word(), "it reports " + code.word() + "; ask its status"));
    }
    Announcement.alerts(bits)
        .mapToObj(i -> i < network.alerts().size() ? network.alerts().get(i).text() : "an alert")
        .forEach(
            text -> problems.add(new NodeHealth.MemberProblem(ProblemCode.ALERT.word(), text)));
    return problems;
  }
}
