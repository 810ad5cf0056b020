package starling.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** What ails each node at the present step of a run. */
final class ActiveFaults {
  private static final ScheduledFault.Kind[] KINDS = ScheduledFault.Kind.values();

  /** One node's. */
  static final class Node {
    boolean off;

    /** Frames pass only between nodes on the same side. */
    long side;

    boolean dead;
    boolean stuck;
    double spikeRate;
    double spikeSize;
    double noiseFactor = 1;
    double offset;

    private ScheduledFault.Kind randomKind = ScheduledFault.Kind.DEAD;
    private long randomFrom;
    private long randomUntil;

    private void clear() {
      off = false;
      side = 0;
      dead = false;
      stuck = false;
      spikeRate = 0;
      noiseFactor = 1;
      offset = 0;
    }

    private void suffer(
        ScheduledFault.Kind kind, double size, double rate, long stepsInto, long mark) {
      switch (kind) {
        case REBOOT -> off = true;
        case PARTITION -> side ^= mark;
        case DEAD -> dead = true;
        case STUCK -> stuck = true;
        case SPIKES -> {
          spikeRate = rate;
          spikeSize = size;
        }
        case NOISE -> noiseFactor *= size;
        case DRIFT -> offset += size * (stepsInto + 1);
        case RANDOM -> throw new IllegalArgumentException("a random fault is one of the others");
      }
    }
  }

  private final List<ScheduledFault> faults;
  private final Node[] nodes;
  private final SplittableRandom random;

  ActiveFaults(List<ScheduledFault> faults, int count, SplittableRandom random) {
    this.faults = faults;
    this.random = random;
    nodes = new Node[count];
    Arrays.setAll(nodes, i -> new Node());
  }

  Node of(int place) {
    return nodes[place];
  }

  void moveTo(long step) {
    for (int place = 0; place < nodes.length && !faults.isEmpty(); place++) {
      Node node = nodes[place];
      node.clear();
      for (int i = 0; i < faults.size(); i++) {
        ScheduledFault fault = faults.get(i);
        if (!fault.nodes()[place] || !fault.span().covers(step)) {
          continue;
        }
        if (fault.kind() == ScheduledFault.Kind.RANDOM) {
          sufferAtRandom(node, fault, step, 1L << i);
        } else {
          node.suffer(
              fault.kind(), fault.size(), fault.rate(), fault.span().stepsInto(step), 1L << i);
        }
      }
    }
  }

  private void sufferAtRandom(Node node, ScheduledFault fault, long step, long mark) {
    if (step >= node.randomUntil && random.nextDouble() < fault.rate()) {
      node.randomKind = KINDS[random.nextInt(ScheduledFault.Kind.RANDOM.ordinal())];
      node.randomFrom = step;
      node.randomUntil = step + 1 + (long) (fault.size() * random.nextExponential());
    }
    if (step < node.randomUntil) {
      ScheduledFault.Kind kind = node.randomKind;
      node.suffer(
          kind, kind.usualSize, ScheduledFault.USUAL_SPIKE_RATE, step - node.randomFrom, mark);
    }
  }
}
