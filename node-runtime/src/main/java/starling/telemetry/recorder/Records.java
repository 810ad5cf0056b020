package starling.telemetry.recorder;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import starling.filter.Status;
import starling.fusion.trust.Verdict;
import starling.node.AxisStatus;
import starling.node.InputLog;
import starling.node.LocalPlan;
import starling.node.NodeEvent;
import starling.node.NodePlan;
import starling.node.SensorPlan;
import starling.node.StepResult;
import starling.sensor.Sample;

/**
 * The one codec of the records in a block. Each is a letter and its fields; writing allocates
 * nothing.
 *
 * <pre>
 * S  step 8 | sensor 1 | channels present 2 | values 8 each | [lower triangle of the covariance]
 * H  sender 2 | age 2 | updated 1 | length 2 | a frame's readings
 * U  step 8                                     the update
 * V  age 2 | node 2 | sensor 1 | verdict and axis 1 | value 8     from version 2
 * O  round 2                                    a round opens
 * N  round 2 | sender 2 | length 2 | a neighbour's payload
 * C  round 2                                    the round closes
 * Z                                             the node forgets
 * E  name | subject 4 | detail 8 | text         a text is its length 2, then UTF-16
 * A  for each axis: status 1 | sources 2 | [expected 8]    before each P, from version 2
 * P  step 8 | UTC 8 | flags 1 | status 1 | sources 2 | values, rates, deviations, states, extras
 * </pre>
 */
final class Records {
  /** The first verdict on each value, by its number in a record. */
  static final List<Verdict> STORED_VERDICTS =
      List.of(Verdict.ACCEPTED, Verdict.INVALID, Verdict.OUTVOTED, Verdict.HELD);

  private static final int AXIS_BITS = 4;
  private static final int LONGEST_TEXT = 400;
  private static final int FIXED_BYTES = 32;
  private static final int UTC_SURE = 1;
  private static final int UNPROVEN = 2;
  private static final AxisStatus[] AXIS_STATUSES = AxisStatus.values();
  private static final Status[] STATUSES = Status.values();

  /** Takes the records of the node's output. */
  interface Reader {
    /** The node published a step. The record is reused. */
    void onPublished(StepResult recorded);

    /** The node logged something. The name is that of a {@link NodeEvent} of its release. */
    default void onEvent(String name, int subject, long detail, String text) {}

    /** The node judged a calibrated value, which a sensor of some node read at a step. */
    default void onVerdict(
        long step, int node, int sensor, int axis, double value, Verdict verdict) {}
  }

  private final SensorPlan[] sensors;
  private final Sample[] samples;
  private final StepResult result;
  private final LocalPlan local;

  /** The step of the last sample or update, from which the age in a verdict counts. */
  private long lastStep;

  Records(NodePlan plan) {
    sensors = plan.sensors().toArray(SensorPlan[]::new);
    samples = Arrays.stream(sensors).map(s -> new Sample(s.axes().length)).toArray(Sample[]::new);
    local = plan.local();
    result = new StepResult(plan);
    Arrays.fill(result.sources, StepResult.NOT_RECORDED);
  }

  /** Room enough for a record with so many numbers, or so long a payload or text. */
  static int room(int numbers, int bytes) {
    return FIXED_BYTES + Double.BYTES * numbers + bytes;
  }

  int sampleRoom(int sensor) {
    int channels = sensors[sensor].axes().length;
    return room(channels * (channels + 3) / 2, 0);
  }

  int publishedRoom() {
    int numbers = result.estimate.state.length + result.estimate.extras.length;
    return room(3 * result.values.length + numbers, 1 + (3 + Double.BYTES) * result.values.length);
  }

  static int eventRoom() {
    return room(0, 2 * Character.BYTES * LONGEST_TEXT);
  }

  /** A sample with no value is left out, as it changes nothing. */
  void putSample(long step, int sensor, Sample sample, ByteBuffer out) {
    int channels = sensors[sensor].axes().length;
    int present = 0;
    for (int i = 0; i < channels; i++) {
      present |= sample.has(i) ? 1 << i : 0;
    }
    if (present == 0) {
      return;
    }
    lastStep = step;
    out.put((byte) 'S').putLong(step).put((byte) sensor).putChar((char) present);
    for (int i = 0; i < channels; i++) {
      if (sample.has(i)) {
        out.putDouble(sample.value(i));
      }
    }
    for (int i = 0; i < channels && sensors[sensor].spec().varying(); i++) {
      for (int j = 0; j <= i; j++) {
        out.putDouble(sample.covariance(i, j));
      }
    }
  }

  static void putReadings(
      int sender, ByteBuffer payload, int age, boolean updated, ByteBuffer out) {
    out.put((byte) 'H').putChar((char) sender).putShort((short) age).put((byte) (updated ? 1 : 0));
    putPayload(payload, out);
  }

  void putUpdate(long step, ByteBuffer out) {
    lastStep = step;
    out.put((byte) 'U').putLong(step);
  }

  void putVerdict(
      long step, int node, int sensor, int axis, double value, Verdict verdict, ByteBuffer out) {
    out.put((byte) 'V').putChar((char) (lastStep - step)).putChar((char) node).put((byte) sensor);
    out.put((byte) (STORED_VERDICTS.indexOf(verdict) << AXIS_BITS | axis)).putDouble(value);
  }

  static void putRoundEdge(boolean opens, int round, ByteBuffer out) {
    out.put((byte) (opens ? 'O' : 'C')).putChar((char) round);
  }

  static void putRound(int round, int sender, ByteBuffer payload, ByteBuffer out) {
    putPayload(payload, out.put((byte) 'N').putChar((char) round).putChar((char) sender));
  }

  static void putReset(ByteBuffer out) {
    out.put((byte) 'Z');
  }

  static void putEvent(NodeEvent event, int subject, long detail, String text, ByteBuffer out) {
    putText(event.name(), out.put((byte) 'E'));
    putText(text, out.putInt(subject).putLong(detail));
  }

  void putPublished(StepResult step, ByteBuffer out) {
    out.put((byte) 'A');
    for (int axis = 0; axis < step.values.length; axis++) {
      out.put((byte) step.axisStatuses[axis].ordinal()).putChar((char) step.sources[axis]);
      if (local.has(axis)) {
        out.putDouble(step.expected[axis]);
      }
    }
    out.put((byte) 'P').putLong(step.step).putLong(step.utcNanos);
    out.put((byte) ((step.utcSure ? UTC_SURE : 0) | (step.unproven ? UNPROVEN : 0)));
    out.put((byte) step.estimate.status.ordinal());
    out.putChar((char) step.estimate.sources);
    putNumbers(step.values, out);
    putNumbers(step.rates, out);
    putNumbers(step.deviations, out);
    putNumbers(step.estimate.state, out);
    putNumbers(step.estimate.extras, out);
  }

  private static void putNumbers(double[] numbers, ByteBuffer out) {
    for (double number : numbers) {
      out.putDouble(number);
    }
  }

  private static void putPayload(ByteBuffer payload, ByteBuffer out) {
    int length = payload.remaining();
    out.putChar((char) length);
    out.put(out.position(), payload, payload.position(), length).position(out.position() + length);
  }

  private static void putText(String text, ByteBuffer out) {
    int length = Math.min(text.length(), LONGEST_TEXT);
    out.putChar((char) length);
    for (int i = 0; i < length; i++) {
      out.putChar(text.charAt(i));
    }
  }

  /** Reads one record. Bytes that are none throw a {@link RuntimeException}. */
  void read(ByteBuffer in, InputLog inputs, Reader reader) {
    byte letter = in.get();
    switch (letter) {
      case 'S' -> readSample(in, inputs);
      case 'H' -> {
        int sender = in.getChar();
        int age = in.getShort();
        boolean updated = in.get() != 0;
        inputs.onReadings(sender, payload(in), age, updated);
      }
      case 'U' -> {
        lastStep = in.getLong();
        inputs.onUpdate(lastStep);
      }
      case 'V' -> readVerdict(in, reader);
      case 'O' -> inputs.onOpenRound(in.getChar());
      case 'N' -> inputs.onRound(in.getChar(), in.getChar(), payload(in));
      case 'C' -> inputs.onCloseRound(in.getChar());
      case 'Z' -> inputs.onReset();
      case 'E' -> reader.onEvent(text(in), in.getInt(), in.getLong(), text(in));
      case 'A' -> readAxes(in);
      case 'P' -> readPublished(in, reader);
      default -> throw new IllegalArgumentException("no record starts with byte " + letter);
    }
  }

  private void readSample(ByteBuffer in, InputLog inputs) {
    lastStep = in.getLong();
    int sensor = in.get();
    int present = in.getChar();
    int channels = sensors[sensor].axes().length;
    Sample sample = samples[sensor];
    sample.clear();
    for (int i = 0; i < channels; i++) {
      if ((present >> i & 1) != 0) {
        sample.set(i, in.getDouble());
      }
    }
    for (int i = 0; i < channels && sensors[sensor].spec().varying(); i++) {
      for (int j = 0; j <= i; j++) {
        sample.setCovariance(i, j, in.getDouble());
      }
    }
    inputs.onSample(lastStep, sensor, sample);
  }

  private void readVerdict(ByteBuffer in, Reader reader) {
    long step = lastStep - in.getChar();
    int node = in.getChar();
    int sensor = in.get();
    int both = in.get();
    int axis = both & ((1 << AXIS_BITS) - 1);
    reader.onVerdict(
        step, node, sensor, axis, in.getDouble(), STORED_VERDICTS.get(both >> AXIS_BITS));
  }

  private void readAxes(ByteBuffer in) {
    for (int axis = 0; axis < result.values.length; axis++) {
      result.axisStatuses[axis] = AXIS_STATUSES[in.get()];
      result.sources[axis] = in.getChar();
      result.expected[axis] = local.has(axis) ? in.getDouble() : Double.NaN;
    }
  }

  private void readPublished(ByteBuffer in, Reader reader) {
    result.step = in.getLong();
    result.utcNanos = in.getLong();
    int flags = in.get();
    result.utcSure = (flags & UTC_SURE) != 0;
    result.unproven = (flags & UNPROVEN) != 0;
    result.estimate.status = STATUSES[in.get()];
    result.estimate.sources = in.getChar();
    for (double[] numbers : numbersOf(result)) {
      Arrays.setAll(numbers, i -> in.getDouble());
    }
    reader.onPublished(result);
  }

  private static double[][] numbersOf(StepResult step) {
    return new double[][] {
      step.values, step.rates, step.deviations, step.estimate.state, step.estimate.extras
    };
  }

  /** Whether two results agree, bit for bit, in all that is recorded. */
  static boolean same(StepResult a, StepResult b) {
    return a.estimate.status == b.estimate.status
        && a.estimate.sources == b.estimate.sources
        && Arrays.deepEquals(numbersOf(a), numbersOf(b));
  }

  private static ByteBuffer payload(ByteBuffer in) {
    int length = in.getChar();
    ByteBuffer payload = in.slice(in.position(), length);
    in.position(in.position() + length);
    return payload;
  }

  private static String text(ByteBuffer in) {
    char[] text = new char[in.getChar()];
    for (int i = 0; i < text.length; i++) {
      text[i] = in.getChar();
    }
    return new String(text);
  }
}
