package starling.virtual;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import starling.node.Clock;
import starling.node.Node;
import starling.node.NodeEnvironment;
import starling.node.NodeListener;
import starling.node.NodePlan;
import starling.radio.Link;
import starling.radio.frame.Tagger;
import starling.sensor.SensorContext;
import starling.sensor.bus.Board;
import starling.sensor.emulation.EmulatedBoard;

/** One simulated Pi: its clocks, its chips and its card, which outlive the nodes booted on it. */
public final class VirtualHost implements Clock {
  final int index;
  final MemoryLink memoryLink;
  private final VirtualNetwork network;
  private final EmulatedBoard chips;
  private final Map<String, AtomicLongArray> card = new HashMap<>();

  private NodePlan plan;
  private NodeListener listener = result -> {};
  private Tagger tagger = new CountedTag();
  private Function<VirtualHost, Link> links = host -> host.memoryLink;
  private LongSupplier interrupts = () -> Link.NEVER;
  private double drift;
  private long wallErrorNanos;
  private boolean synchronised;
  private boolean stalled;
  private int boots;
  private @Nullable Node node;

  VirtualHost(VirtualNetwork network, int index, NodePlan plan, MemoryLink link, long seed) {
    this.network = network;
    this.index = index;
    this.plan = plan;
    memoryLink = link;
    chips = new EmulatedBoard(this::monotonicNanos, seed);
  }

  /** What the next boot runs. */
  public NodePlan plan() {
    return plan;
  }

  /** Changes what the next boot runs. */
  public void setPlan(NodePlan newPlan) {
    plan = newPlan;
  }

  /** Says who takes the output of the next boot. */
  public void setListener(NodeListener newListener) {
    listener = newListener;
  }

  /** Has the next boot compute real tags. */
  public void setTagger(Tagger newTagger) {
    tagger = newTagger;
  }

  /** Has each boot open another link than the in-memory one. */
  public void setLinks(Function<VirtualHost, Link> newLinks) {
    links = newLinks;
  }

  /** Says when, in true time, the radio's interrupt pin may next rise. */
  void setInterrupts(LongSupplier nextNanos) {
    interrupts = nextNanos;
  }

  /** Has each boot's link lose the frames of senders for which this is true at that moment. */
  void filterLinks(IntPredicate loses) {
    links = links.andThen(link -> new FilteredLink(link, loses));
  }

  /** Makes the crystal run fast, or slow if negative. Call it before the first boot. */
  public void setDriftPpm(double ppm) {
    drift = ppm * 1e-6;
  }

  /** Sets the wall clock so far ahead of the truth, at any time. */
  public void setWallClock(long errorNanos, boolean claimsSynchronised) {
    wallErrorNanos = errorNanos;
    synchronised = claimsSynchronised;
  }

  /** The chips on the host's buses; none until a sensor's set-up is asked to emulate them. */
  public EmulatedBoard chips() {
    return chips;
  }

  /** Numbers on the host's card, which outlive a boot. */
  public AtomicLongArray memory(String name, int length) {
    return card.computeIfAbsent(name, absent -> new AtomicLongArray(length));
  }

  /** Gives the host a blank card, whose boot counter starts anywhere. */
  public void reflash(int bootCounter) {
    card.clear();
    boots = bootCounter;
  }

  /** Starts a new node now, in the place of any that runs. */
  public void boot() {
    halt();
    Board board = chips.direct();
    SensorContext context =
        new SensorContext() {
          @Override
          public Board board() {
            return board;
          }

          @Override
          public AtomicLongArray memory(String name, int length) {
            return VirtualHost.this.memory(name, length);
          }

          @Override
          public long utcMillis() {
            return wallNanos() / 1_000_000;
          }
        };
    Link link = links.apply(this);
    node =
        new Node(
            plan,
            new NodeEnvironment(
                this, link, tagger, context, ++boots, network.nextNonce(), listener));
    network.wake(this, network.nowNanos());
  }

  /** Cuts the power. */
  public void halt() {
    node = null;
    memoryLink.clear();
  }

  /** From within a poll of this host's node: holds its thread up while the others run on. */
  void stall(long nanos) {
    stalled = true;
    network.runUntil(network.nowNanos() + nanos);
    stalled = false;
  }

  /** Whether a node runs. */
  public boolean isUp() {
    return node != null;
  }

  /** The node that runs. */
  public Node node() {
    return Objects.requireNonNull(node, "the host is down");
  }

  /** Hands the host a frame now, as if from the air. */
  public void inject(byte[] frame, int length) {
    network.deliver(this, frame, length, 0);
  }

  /** Polls the node, and returns the true time at which it next has work. */
  long poll() {
    if (node == null || stalled) {
      return Link.NEVER;
    }
    long waitNanos = Math.max(0, node.poll() - monotonicNanos());
    long wakeNanos = network.nowNanos() + (long) Math.ceil(waitNanos / (1 + drift));
    return Math.min(wakeNanos, Math.min(memoryLink.nextArrivalNanos(), interrupts.getAsLong()));
  }

  @Override
  public long monotonicNanos() {
    return network.nowNanos() + (long) (network.nowNanos() * drift);
  }

  @Override
  public long wallNanos() {
    return network.epochNanos() + monotonicNanos() + wallErrorNanos;
  }

  @Override
  public boolean synchronised() {
    return synchronised;
  }
}
