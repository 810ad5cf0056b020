package starling.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import starling.filter.Angles;
import starling.filter.kernel.Matrices;
import starling.fusion.Subject;
import starling.node.SensorPlan;
import starling.sensor.Channel;
import starling.sensor.Sample;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.sensor.Viewpoint;
import starling.sensor.bus.Board;

/** One sensor in one run: the truth, with its noise and its node's faults. It outlives boots. */
final class SimulatedSensor implements SensorSetup {
  private final SensorPlan plan;
  private final TrueSensor real;
  private final int node;
  private final SimulatedWorld world;
  private final Subject subject;
  private final Truth truth;
  private final TrueBiases.@Nullable Path bias;
  private final ActiveFaults.Node activeFaults;
  private final LongSupplier trueNanos;
  private final SplittableRandom random;
  private final double[] values;
  private final double[] row;

  /** By channel, how old the truth is that a reading shows, as in a chip that averages. */
  private final long[] ageNanos;

  private boolean everRead;
  private boolean present;

  SimulatedSensor(
      SensorPlan plan,
      TrueSensor real,
      int node,
      SimulatedWorld world,
      Truth truth,
      TrueBiases.@Nullable Path bias,
      ActiveFaults.Node activeFaults,
      LongSupplier trueNanos,
      SplittableRandom random) {
    this.plan = plan;
    this.real = real;
    this.node = node;
    this.world = world;
    this.truth = truth;
    this.bias = bias;
    this.activeFaults = activeFaults;
    this.trueNanos = trueNanos;
    this.random = random;
    subject = world.network().subject();
    values = new double[real.noise().size()];
    row = new double[truth.state.length];
    ageNanos =
        channels().stream()
            .mapToDouble(channel -> Math.min(channel.ageInPeriods(), Truth.MOST_AGE))
            .mapToLong(age -> (long) (age * world.network().periodNanos()))
            .toArray();
  }

  /** The sensor's plan, with this in the place of its chips and their calibration. */
  SensorPlan plan() {
    return plan.fedBy(this);
  }

  /** Whether the truth, as last sought, is within a sensor's reach. */
  static boolean sees(SimulatedWorld world, double[] position, Truth truth) {
    return world.sensingRange() == Double.POSITIVE_INFINITY
        || NodeLayout.distance(position, truth.values) <= world.sensingRange();
  }

  private void measure() {
    if (!activeFaults.stuck || !everRead) {
      readTruth();
      if (bias != null) {
        bias.addTo(values, real.axes(), trueNanos.getAsLong());
      }
      real.noise().add(random, activeFaults.noiseFactor, values);
      boolean spike = activeFaults.spikeRate > 0 && random.nextDouble() < activeFaults.spikeRate;
      double off =
          activeFaults.offset
              + (spike ? (random.nextBoolean() ? 1 : -1) * activeFaults.spikeSize : 0);
      for (int i = 0; i < values.length; i++) {
        values[i] += off * real.noise().deviation(i);
      }
      everRead = true;
    }
    truth.at(trueNanos.getAsLong());
    present =
        !(world.readingLoss() > 0 && random.nextDouble() < world.readingLoss())
            && !activeFaults.dead
            && sees(world, real.position(), truth)
            && inView();
  }

  private boolean inView() {
    Viewpoint from = real.viewpoint();
    return from == null || from.sees(coordinate(0), coordinate(1));
  }

  private void readTruth() {
    int[] axes = real.axes();
    Viewpoint from = real.viewpoint();
    if (from != null) {
      truth.at(trueNanos.getAsLong() - ageNanos[0]);
      values[0] = from.range(coordinate(0), coordinate(1));
      values[1] = Math.toDegrees(from.bearing(coordinate(0), coordinate(1)) - from.facing());
      return;
    }
    for (int i = 0; i < axes.length; i++) {
      truth.at(trueNanos.getAsLong() - ageNanos[i]);
      if (real.rows().length == 0) {
        values[i] = truth.valueAt(node, axes[i]);
      } else {
        System.arraycopy(real.rows(), axes[i] * row.length, row, 0, row.length);
        values[i] = Matrices.dot(row, truth.state, row.length);
      }
    }
  }

  /** The target's x or y; one that the model does not have is taken to be 0. */
  private double coordinate(int which) {
    List<Channel> channels = plan.setup().channels();
    for (int i = 0; i < channels.size(); i++) {
      if (channels.get(i).name().equals(which == 0 ? "x" : "y")) {
        return truth.values[real.axes()[i]];
      }
    }
    return 0;
  }

  @Override
  public List<Channel> channels() {
    return plan.setup().channels();
  }

  @Override
  public boolean givesCovariance() {
    return plan.setup().givesCovariance();
  }

  @Override
  public Sensor open(SensorContext context) {
    if (!real.sighting()) {
      return this::sample;
    }
    Sensor sighting = plan.setup().open(new Sight(context));
    return (step, nowNanos, out) -> {
      measure();
      sighting.sample(step, nowNanos, out);
    };
  }

  private void sample(long step, long nowNanos, Sample out) {
    measure();
    for (int i = 0; i < values.length && present; i++) {
      out.set(i, subject.isAngle(real.axes()[i]) ? Angles.wrap(values[i]) : values[i]);
    }
  }

  private final class Sight implements SimulatedDriver.Parts {
    private final SensorContext host;

    Sight(SensorContext host) {
      this.host = host;
    }

    @Override
    public Sensor part(String channel) {
      int index = Arrays.asList(SimulatedDriver.RANGE, SimulatedDriver.BEARING).indexOf(channel);
      return (step, nowNanos, out) -> {
        if (present) {
          out.set(0, values[index]);
        }
      };
    }

    @Override
    public Board board() {
      return host.board();
    }

    @Override
    public AtomicLongArray memory(String name, int length) {
      return host.memory(name, length);
    }

    @Override
    public long utcMillis() {
      return host.utcMillis();
    }
  }
}
