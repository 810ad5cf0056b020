package starling.node;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import starling.radio.Link;
import starling.radio.frame.HmacTagger;
import starling.sensor.Channel;
import starling.sensor.Sample;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.sensor.bus.Board;

/** Drives a real node by what another wrote to an {@link InputLog}, with no clock, bus or radio. */
public final class Playback implements InputLog {
  private final Node node;
  private final Checkpoint checkpoint;
  private Sample next = new Sample(0);

  /**
   * A node that has just booted.
   *
   * @param listener is told the verdict on each reading
   */
  public Playback(NodePlan plan, NodeListener listener) {
    List<SensorPlan> sensors = plan.sensors().stream().map(this::fromRecording).toList();
    Disconnected none = new Disconnected();
    HmacTagger unused = new HmacTagger(List.of(new byte[HmacTagger.KEY_BYTES]));
    node =
        new Node(
            plan.with(plan.schedule(), sensors),
            new NodeEnvironment(none, none, unused, none, 0, 0, listener));
    checkpoint = node.checkpoint();
  }

  private SensorPlan fromRecording(SensorPlan real) {
    SensorSetup setup =
        new SensorSetup() {
          @Override
          public List<Channel> channels() {
            return real.setup().channels();
          }

          @Override
          public Sensor open(SensorContext context) {
            return (step, nowNanos, out) -> copyNext(real.axes().length, out);
          }
        };
    return new SensorPlan(
        real.driver(), setup, real.spec(), real.axes(), real.scales(), real.offsets());
  }

  private void copyNext(int channels, Sample out) {
    for (int i = 0; i < channels; i++) {
      if (next.has(i)) {
        out.set(i, next.value(i));
      }
      for (int j = 0; j <= i; j++) {
        out.setCovariance(i, j, next.covariance(i, j));
      }
    }
  }

  /** Takes on the memory of the recorded node; false if that had another shape. */
  public boolean restore(ByteBuffer saved) {
    return checkpoint.restore(saved);
  }

  @Override
  public void onSample(long step, int sensor, Sample sample) {
    next = sample;
    node.journal.startStep(step);
    node.work.sample(sensor, step, 0);
  }

  @Override
  public void onReadings(int sender, ByteBuffer payload, int frameAge, boolean updated) {
    node.work.takeReadings(sender, payload, frameAge, updated);
  }

  @Override
  public void onUpdate(long step) {
    node.journal.startStep(step);
    node.work.update(step, node.result.estimate);
  }

  @Override
  public void onOpenRound(int round) {
    node.work.openRound(round);
  }

  @Override
  public void onRound(int round, int sender, ByteBuffer payload) {
    node.work.takeRound(round, sender, payload);
  }

  @Override
  public void onCloseRound(int round) {
    node.work.closeRound(round);
  }

  @Override
  public void onReset() {
    node.forget();
  }

  /** Ends the step, under the number and time of the recorded result. The record is reused. */
  public StepResult publish(StepResult recorded) {
    StepResult result = node.result;
    result.step = recorded.step;
    result.utcNanos = recorded.utcNanos;
    result.utcSure = recorded.utcSure;
    result.unproven = recorded.unproven;
    node.work.publish(result);
    return result;
  }

  /** An environment for a node that is never polled. */
  private static final class Disconnected implements Clock, Link, SensorContext {
    private static final int FRAME_BYTES = 255;

    @Override
    public long monotonicNanos() {
      return 0;
    }

    @Override
    public long wallNanos() {
      return 0;
    }

    @Override
    public boolean synchronised() {
      return false;
    }

    @Override
    public int maxFrameBytes() {
      return FRAME_BYTES;
    }

    @Override
    public int receive(long nowNanos, byte[] frame) {
      return -1;
    }

    @Override
    public void send(long nowNanos, byte[] frame, int length) {}

    @Override
    public Board board() {
      throw new IllegalStateException("a sensor played from a recording has no bus");
    }

    @Override
    public AtomicLongArray memory(String name, int length) {
      return new AtomicLongArray(length);
    }

    @Override
    public long utcMillis() {
      return 0;
    }
  }
}
