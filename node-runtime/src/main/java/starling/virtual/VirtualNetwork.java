package starling.virtual;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import starling.config.Network;
import starling.node.NodePlan;
import starling.node.Schedule;

/**
 * The nodes of a network file on one thread and on simulated time. The same seed and the same calls
 * give the same run. Time starts half a period before step 0, so that nodes booted at once have
 * greeted each other by then.
 */
public final class VirtualNetwork {
  private final List<VirtualHost> hosts = new ArrayList<>();
  private final int[][] receivers;
  private final WakeQueue queue;
  private final SplittableRandom random;
  private final long periodNanos;
  private Medium medium = Medium.PERFECT;
  private long epochNanos;
  private long nowNanos;

  /** Hosts for every node, on the network's own schedule, with none booted yet. */
  public VirtualNetwork(Network network, long seed) {
    this(network, network.schedule(), network.radio().maxFrameBytes(), seed);
  }

  /** The same on another schedule, and with in-memory links that carry frames of this length. */
  public VirtualNetwork(Network network, Schedule schedule, int frameBytes, long seed) {
    random = new SplittableRandom(seed);
    periodNanos = schedule.periodNanos();
    nowNanos = -periodNanos / 2;
    int count = network.nodes().size();
    receivers = new int[count][];
    queue = new WakeQueue(count);
    for (int i = 0; i < count; i++) {
      int id = network.nodes().get(i).id();
      receivers[i] =
          network.topology().linked(id).stream().mapToInt(network.topology()::indexOf).toArray();
      NodePlan plan = network.plan(id);
      MemoryLink link = new MemoryLink(this, i, frameBytes, 4 * receivers[i].length + 16);
      hosts.add(
          new VirtualHost(this, i, plan.with(schedule, plan.sensors()), link, random.nextLong()));
    }
  }

  /** The hosts, in the order of the file's nodes. */
  public List<VirtualHost> hosts() {
    return hosts;
  }

  /** Changes what happens to frames from now on. */
  public void setMedium(Medium newMedium) {
    medium = newMedium;
  }

  /** Lets the medium also lose frames, but not delay them, on links that hosts have been given. */
  public void applyMediumToOtherLinks() {
    int[] ids = hosts.stream().mapToInt(host -> host.plan().id()).toArray();
    byte[] unseen = {};
    for (VirtualHost host : hosts) {
      host.filterLinks(
          sender -> {
            int from = ids.length - 1;
            while (from >= 0 && ids[from] != sender) {
              from--;
            }
            return from >= 0
                && medium.delayNanos(from, host.index, nowNanos, unseen, 0) == Medium.LOST;
          });
    }
  }

  /** Sets the UTC of time 0, which is otherwise 1970. Call it before any boot. */
  public void setEpochNanos(long utcNanos) {
    epochNanos = utcNanos;
  }

  /** Starts a period earlier, so that nodes also run step -1. Call it before any boot. */
  public void leadIn() {
    nowNanos -= periodNanos;
  }

  /** Boots every host. */
  public void bootAll() {
    hosts.forEach(VirtualHost::boot);
  }

  /** True time. Step k begins at k periods. */
  public long nowNanos() {
    return nowNanos;
  }

  /** Runs to just before the start of the step after this one. */
  public void runThrough(long step) {
    runUntil((step + 1) * periodNanos - 1);
  }

  /** Polls every node whenever it has work, up to and including a true time. */
  public void runUntil(long endNanos) {
    while (queue.time(queue.first()) <= endNanos) {
      int host = queue.first();
      nowNanos = Math.max(nowNanos, queue.time(host));
      queue.set(host, hosts.get(host).poll());
    }
    nowNanos = Math.max(nowNanos, endNanos);
  }

  long epochNanos() {
    return epochNanos;
  }

  int nextNonce() {
    return random.nextInt();
  }

  void wake(VirtualHost host, long atNanos) {
    if (atNanos < queue.time(host.index)) {
      queue.set(host.index, atNanos);
    }
  }

  void broadcast(int from, byte[] frame, int length) {
    for (int to : receivers[from]) {
      long delayNanos = medium.delayNanos(from, to, nowNanos, frame, length);
      if (delayNanos != Medium.LOST) {
        deliver(hosts.get(to), frame, length, delayNanos);
      }
    }
  }

  void deliver(VirtualHost host, byte[] frame, int length, long delayNanos) {
    if (host.isUp()) {
      host.memoryLink.deliver(frame, length, nowNanos + delayNanos);
      wake(host, nowNanos + delayNanos);
    }
  }
}
