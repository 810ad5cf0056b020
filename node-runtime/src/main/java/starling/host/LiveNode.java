package starling.host;

import java.io.IOException;
import java.security.SecureRandom;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Supplier;
import starling.node.Node;
import starling.node.NodeCounter;
import starling.node.NodeEnvironment;
import starling.node.NodeListener;
import starling.node.NodePlan;
import starling.radio.Link;
import starling.radio.frame.Encryption;
import starling.radio.frame.RenewableTagger;
import starling.sensor.SensorContext;
import starling.sensor.bus.Board;
import starling.sensor.bus.ThreadedBoard;

/** Drives a node in real time, sleeping whenever it has no work. */
public final class LiveNode implements AutoCloseable {
  /** How long a request to stop may go unnoticed. */
  private static final long LONGEST_SLEEP_NANOS = 250_000_000;

  /** So that at a long period a failed disk or broker does not wait for the next step. */
  private static final long REVIEW_NANOS = 1_000_000_000;

  private static final int KEY_CHECK_SECONDS = 2;

  private final SystemClock clock = new SystemClock();
  private final ServiceManager systemd = new ServiceManager(System.getenv());
  private final Link link;
  private final Board board;
  private final StateStore state;
  private final Housekeeping housekeeping;
  private final List<byte[]> keys;
  private final RenewableTagger tagger;
  private final Node node;
  private volatile boolean stopping;

  /** Boots a node. It takes over the link, the board and the state, and closes them. */
  public LiveNode(
      NodePlan plan,
      List<byte[]> keys,
      Encryption encryption,
      Link link,
      Board board,
      StateStore state,
      NodeListener listener) {
    this.link = link;
    this.board = new ThreadedBoard(board);
    this.state = state;
    SensorContext sensors =
        new SensorContext() {
          @Override
          public Board board() {
            return LiveNode.this.board;
          }

          @Override
          public AtomicLongArray memory(String name, int length) {
            return state.memory("sensor." + name, length);
          }

          @Override
          public long utcMillis() {
            return System.currentTimeMillis();
          }
        };
    this.keys = keys;
    tagger = new RenewableTagger(keys, encryption);
    int nonceSeed = new SecureRandom().nextInt();
    housekeeping = new Housekeeping(clock, state);
    node =
        new Node(
            plan,
            new NodeEnvironment(clock, link, tagger, sensors, state.boot(), nonceSeed, listener));
    node.setListensOnly(!state.safeToSend());
    node.problems().add(new StateCheck(state, plan.id()));
    node.problems().add(new AlertPins(node, this.board));
    SupplyCheck supply = new SupplyCheck(SupplyCheck.HWMON, plan.id());
    node.problems().add(supply);
    housekeeping.every(SupplyCheck.POLL_SECONDS, supply::poll);
  }

  /** Has another thread ask for the keys every few seconds, and puts new ones to use. */
  public void followKeys(Supplier<List<byte[]>> source) {
    housekeeping.every(KEY_CHECK_SECONDS, new KeyWatch(source, keys, tagger));
  }

  /** Runs on the calling thread until so many steps are published, or {@link #stop} is called. */
  public void run(long steps) {
    long reviewedNanos = clock.monotonicNanos() - REVIEW_NANOS;
    while (!stopping) {
      node.setListensOnly(!state.safeToSend());
      long wakeNanos = node.poll();
      long nowNanos = clock.monotonicNanos();
      systemd.alive(nowNanos);
      if (nowNanos - reviewedNanos >= REVIEW_NANOS) {
        reviewedNanos = nowNanos;
        node.reviewProblems();
      }
      if (node.count(NodeCounter.STEPS) >= steps) {
        return;
      }
      long sleepNanos = Math.min(wakeNanos - clock.monotonicNanos(), LONGEST_SLEEP_NANOS);
      if (sleepNanos > 0) {
        link.await(sleepNanos);
      }
    }
  }

  /** Asks {@link #run} to return. Any thread may call it. */
  public void stop() {
    stopping = true;
  }

  /** The node. While it runs, only its own thread may look at it. */
  public Node node() {
    return node;
  }

  @Override
  public void close() throws IOException {
    systemd.close();
    housekeeping.close();
    // The state goes last, since a link may leave its final count there as it closes.
    try (state;
        board) {
      link.close();
    }
  }
}
