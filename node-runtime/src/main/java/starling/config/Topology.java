package starling.config;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;

/** Who listens to whom, among the nodes of a network file. */
public final class Topology {
  private final Map<Integer, Integer> indices = new HashMap<>();
  private final List<Integer> ids;
  private final List<List<Integer>> heard = new ArrayList<>();
  private final List<Set<Integer>> linked = new ArrayList<>();

  Topology(List<NodeConfig> nodes) {
    ids = nodes.stream().map(NodeConfig::id).toList();
    for (int i = 0; i < ids.size(); i++) {
      indices.putIfAbsent(ids.get(i), i);
      linked.add(new TreeSet<>());
    }
    for (NodeConfig node : nodes) {
      List<Integer> others =
          node.listensToAll()
              ? ids.stream().filter(node::listensTo).toList()
              : Arrays.stream(node.neighbours()).boxed().filter(indices::containsKey).toList();
      heard.add(others);
      for (int other : others) {
        linked.get(indexOf(node.id())).add(other);
        linked.get(indexOf(other)).add(node.id());
      }
    }
  }

  /** A node's place in the file, from 0; -1 if it is not there. */
  public int indexOf(int id) {
    return indices.getOrDefault(id, -1);
  }

  /** The nodes that a node listens to. */
  public List<Integer> heardBy(int id) {
    return heard.get(indexOf(id));
  }

  /** The nodes that a node listens to, or that listen to it: frames must pass both ways. */
  public List<Integer> linked(int id) {
    return List.copyOf(linked.get(indexOf(id)));
  }

  /** The node itself, and those whose readings reach it over at most so many links. */
  public Set<Integer> within(int id, int hops) {
    return reach(id, hops, this::heardBy);
  }

  /** The groups of nodes between which no frame passes. A sound network has one. */
  public List<Set<Integer>> groups() {
    List<Set<Integer>> groups = new ArrayList<>();
    for (int id : ids) {
      if (groups.stream().noneMatch(group -> group.contains(id))) {
        groups.add(new TreeSet<>(reach(id, ids.size(), this::linked)));
      }
    }
    return groups;
  }

  private static Set<Integer> reach(int id, int hops, IntFunction<List<Integer>> next) {
    Set<Integer> reached = new LinkedHashSet<>(List.of(id));
    List<Integer> edge = List.of(id);
    for (int hop = 0; hop < hops && !edge.isEmpty(); hop++) {
      List<Integer> further = new ArrayList<>();
      for (int from : edge) {
        for (int to : next.apply(from)) {
          if (reached.add(to)) {
            further.add(to);
          }
        }
      }
      edge = further;
    }
    return reached;
  }
}
