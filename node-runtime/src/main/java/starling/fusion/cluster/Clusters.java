package starling.fusion.cluster;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import starling.fusion.EstimatorContext.Member;

/**
 * Who belongs to which cluster. Clusters are numbered from 0 in the order of their heads' ids. In
 * each, the head has rank 0 and the members follow by id: that is the order of succession.
 */
final class Clusters {
  private final List<List<Member>> members = new ArrayList<>();
  private final int[] ids;
  private final int[] clusters;
  private final int[] ranks;

  Clusters(List<Member> nodes) {
    List<Member> sorted = nodes.stream().sorted(Comparator.comparingInt(Member::id)).toList();
    Map<Integer, Integer> clusterOfHead = new HashMap<>();
    for (Member node : sorted) {
      if (node.head() == node.id()) {
        clusterOfHead.put(node.id(), members.size());
        members.add(new ArrayList<>(List.of(node)));
      }
    }
    ids = sorted.stream().mapToInt(Member::id).toArray();
    clusters = new int[ids.length];
    ranks = new int[ids.length];
    for (int i = 0; i < ids.length; i++) {
      Member node = sorted.get(i);
      clusters[i] = clusterOfHead.getOrDefault(node.head(), -1);
      if (clusters[i] < 0) {
        node.settings()
            .problem("head", "must be the id of a node that names no other node as its own head");
      } else if (node.head() != node.id()) {
        ranks[i] = members.get(clusters[i]).size();
        members.get(clusters[i]).add(node);
      }
    }
  }

  int count() {
    return members.size();
  }

  /** A cluster's nodes, by rank. */
  List<Member> members(int cluster) {
    return members.get(cluster);
  }

  boolean anyHasMembers() {
    return members.size() < ids.length;
  }

  /** A node's cluster; -1 if the file does not list it. */
  int of(int id) {
    int at = Arrays.binarySearch(ids, id);
    return at < 0 ? -1 : clusters[at];
  }

  /** The rank of a node that the file lists. */
  int rank(int id) {
    return ranks[Arrays.binarySearch(ids, id)];
  }

  /** Warns of links that the clusters need and the file leaves out. */
  void checkLinks() {
    for (List<Member> cluster : members) {
      Member head = cluster.get(0);
      for (Member member : cluster.subList(1, cluster.size())) {
        if (!hears(head, member) || !hears(member, head)) {
          member.settings().warn("head", "this node and its head must be each other's neighbours");
        }
      }
      if (members.size() > 1 && members.stream().noneMatch(other -> hears(head, other.get(0)))) {
        head.settings().warn("neighbours", "this head hears no other, so it works alone");
      }
      if (cluster.size() > 2 && !cluster.stream().skip(2).allMatch(m -> hears(cluster.get(1), m))) {
        cluster
            .get(1)
            .settings()
            .warn("neighbours", "this node takes over from its head, but lacks some members");
      }
    }
  }

  private static boolean hears(Member listener, Member other) {
    return listener.neighbours().contains(other.id());
  }

  /** The layout as text, which peers must share. */
  String describe() {
    return members.stream().map(cluster -> cluster.get(0).id()).toList().toString();
  }
}
