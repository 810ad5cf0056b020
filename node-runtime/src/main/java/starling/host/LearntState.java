package starling.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.zip.CRC32;
import org.tinylog.Logger;
import starling.config.Network;
import starling.fusion.LearntStateCodec;
import starling.fusion.SensorSpec;
import starling.node.Learner;
import starling.node.NodeListener;
import starling.node.SensorPlan;
import starling.node.StepResult;

/**
 * Keeps what a node has learnt in {@code node-ID.learnt}. Each learner has its own part, so a
 * change to one sensor drops only what rested on it.
 *
 * <pre>
 * layout's version | UTC in ms | for each learner: name's CRC | settings' CRC | count | doubles
 * </pre>
 */
final class LearntState implements NodeListener, LearntStateCodec {
  /** Raise it when any learner's numbers change their order or meaning. */
  private static final int LAYOUT = 1;

  private static final long SAVE_NANOS = TimeUnit.HOURS.toNanos(1);

  /** A Pi has no clock battery, so it may have been off for far longer than its clock shows. */
  private static final long LEAST_OFF_MILLIS = TimeUnit.DAYS.toMillis(1);

  private static final int HEAD = 2;
  private static final int PART_HEAD = 3;

  private final Network network;
  private final List<Learner> learners;
  private final long copySteps;
  private final long[] numbers;
  private final int[] starts;

  /** The node's thread only ever tries it, so it never waits for the disk. */
  private final ReentrantLock lock = new ReentrantLock();

  private boolean copied;
  private long steps;
  private int at;
  private boolean restored;

  /** Gives the learners what was saved. The node must not have been polled yet. */
  LearntState(Network network, List<Learner> learners, StateStore state) {
    this.network = network;
    this.learners = learners;
    copySteps = Math.max(1, TimeUnit.SECONDS.toNanos(1) / network.periodNanos());
    starts = new int[learners.size() + 1];
    starts[0] = HEAD;
    for (int i = 0; i < learners.size(); i++) {
      int[] count = {0};
      learners
          .get(i)
          .keep()
          .accept(
              value -> {
                count[0]++;
                return value;
              });
      starts[i + 1] = starts[i] + PART_HEAD + count[0];
    }
    numbers = new long[starts[learners.size()]];
    numbers[0] = LAYOUT;
    for (int i = 0; i < learners.size(); i++) {
      numbers[starts[i]] = checksum(learners.get(i).name());
      numbers[starts[i] + 1] = checksum(settingsOf(learners.get(i)));
      numbers[starts[i] + 2] = (long) starts[i + 1] - starts[i] - PART_HEAD;
    }
    state.snapshot("learnt", SAVE_NANOS, this::latest).load().ifPresent(this::restore);
  }

  private String settingsOf(Learner learner) {
    StringBuilder text = new StringBuilder();
    text.append(List.of(network.periodNanos(), network.fingerprint(), network.localAxes()));
    for (SensorSpec spec : learner.sensors()) {
      SensorPlan sensor = network.node(spec.node()).sensors().get(spec.index());
      text.append(List.of(spec.node(), spec.index(), sensor.driver(), spec.trusted()));
      sensor.setup().channels().forEach(channel -> text.append(channel.name()).append(' '));
      text.append(
          Arrays.deepToString(new Object[] {sensor.axes(), sensor.scales(), sensor.offsets()}));
      text.append(spec.bias() == null ? "" : Arrays.toString(spec.bias().initial()));
    }
    return text.toString();
  }

  private static long checksum(String text) {
    CRC32 crc = new CRC32();
    crc.update(text.getBytes(UTF_8));
    return crc.getValue();
  }

  private void restore(long[] saved) {
    if (saved.length < HEAD || saved[0] != LAYOUT) {
      Logger.warn("what the node had learnt is dropped: another release saved it");
      return;
    }
    Map<Long, Integer> parts = new HashMap<>();
    for (int start = HEAD; start + PART_HEAD <= saved.length; ) {
      long count = saved[start + 2];
      if (count < 0 || count > saved.length - start - PART_HEAD) {
        break;
      }
      parts.put(saved[start], start);
      start += PART_HEAD + (int) count;
    }
    double offMillis = (double) Math.max(System.currentTimeMillis() - saved[1], LEAST_OFF_MILLIS);
    for (int i = 0; i < learners.size(); i++) {
      Integer start = parts.remove(numbers[starts[i]]);
      if (start == null) {
        continue;
      }
      if (Arrays.equals(
          saved, start, start + PART_HEAD, numbers, starts[i], starts[i] + PART_HEAD)) {
        LongBuffer part = LongBuffer.wrap(saved).position(start + PART_HEAD);
        learners.get(i).keep().accept(new Restorer(part, offMillis * 1e6 / network.periodNanos()));
        restored = true;
      } else {
        Logger.warn("{} is dropped: the model or a sensor has changed", learners.get(i).name());
      }
    }
    if (!parts.isEmpty()) {
      Logger.warn("what was learnt of sensors or axes that the file no longer has is dropped");
    }
  }

  private record Restorer(LongBuffer saved, double stepsOff) implements LearntStateCodec {
    @Override
    public double keep(double value) {
      return Double.longBitsToDouble(saved.get());
    }
  }

  /** Whether any learner starts from what was saved. */
  boolean restored() {
    return restored;
  }

  /** What was learnt from frames that may be replays is not kept. */
  @Override
  public void onStep(StepResult result) {
    if (steps++ % copySteps != 0 || result.unproven || !lock.tryLock()) {
      return;
    }
    try {
      numbers[1] = System.currentTimeMillis();
      for (int i = 0; i < learners.size(); i++) {
        at = starts[i] + PART_HEAD;
        learners.get(i).keep().accept(this);
      }
      copied = true;
    } finally {
      lock.unlock();
    }
  }

  @Override
  public double keep(double value) {
    numbers[at++] = Double.doubleToRawLongBits(value);
    return value;
  }

  private long[] latest() {
    lock.lock();
    try {
      return copied ? numbers.clone() : new long[0];
    } finally {
      lock.unlock();
    }
  }
}
