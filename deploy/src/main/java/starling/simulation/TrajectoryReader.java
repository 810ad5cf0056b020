package starling.simulation;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import starling.config.Network;
import starling.filter.Model;
import starling.filter.kernel.Matrices;
import starling.fusion.AxisTraits;
import starling.fusion.Subject;
import starling.settings.MatrixSettings;
import starling.settings.Section;

/** Reads [simulation.truth]. */
final class TrajectoryReader {
  private static final List<String> TYPES = List.of("model", "kinematic", "wander", "track");

  /** A truth of which the file says nothing is so many times its sensors' noise. */
  private static final double TIMES_NOISE = 20;

  /** The lengths of a wander's waves, in parts of its longest. Their sum never repeats. */
  private static final double[] WAVES = {1, 0.382, 0.211};

  private final Section table;
  private final Network network;
  private final Model model;
  private final List<TrueSensor> sensors;
  private final Consumer<String> notes;
  private final double seconds;

  /** A change in the truth's motion during some steps, of which the nodes know nothing. */
  private record Manoeuvre(Span span, double[] change, double[] push, double turn) {}

  TrajectoryReader(
      Section table, Network network, List<TrueSensor> sensors, Consumer<String> notes) {
    this.table = table;
    this.network = network;
    this.sensors = sensors;
    this.notes = notes;
    model = network.subject().model();
    seconds = network.periodNanos() / 1e9;
  }

  Trajectory read() {
    // Only a polynomial model can be expected to follow a course that it does not describe.
    boolean free = network.subject().processNoise().length == 0 && isPolynomial();
    boolean stated = table.has("initial_state") || table.has("Q") || table.has("process_noise");
    boolean wanders = (free || network.subject().manoeuvres() != null) && !stated;
    String type = table.choice("type", wanders ? "wander" : "model", TYPES);
    Path file = table.path("file");
    Trajectory trajectory;
    if (file != null || type.equals("track")) {
      // A track on the command line takes the place of whatever truth the file has.
      table.require("file", "\"track.csv\"");
      trajectory = RecordedTrack.read(table, file, network, notes);
      table.excuse();
    } else {
      trajectory =
          type.equals("model") ? modelled() : type.equals("wander") ? wander() : kinematic();
    }
    if (!trajectory.hasState() && sensors.stream().anyMatch(sensor -> sensor.rows().length > 0)) {
      table.problem("type", "must be \"model\", since a sensor has an H of its own");
    }
    return trajectory;
  }

  private boolean isPolynomial() {
    int order = model.states() / model.axes() - 1;
    return order >= 0
        && order <= 2
        && !model.variesByStep()
        && Arrays.equals(
            model.transition(),
            Model.polynomial(order, seconds).repeated(model.axes()).transition());
  }

  private double usualSize() {
    return TIMES_NOISE
        * sensors.stream().mapToDouble(s -> s.noise().deviation(0)).average().orElse(1);
  }

  /** x = F x + noise, from a state one step before step 0. */
  private Trajectory modelled() {
    Subject subject = network.subject();
    int n = model.states();
    double[] start = MatrixSettings.state(table, "initial_state", model);
    double[] spread = MatrixSettings.stateCovariance(table, "initial_covariance", model, false);
    if (start.length == 0 && spread.length == 0) {
      start = subject.priorState();
      spread = subject.priorCovariance();
    }
    if (start.length == 0 && spread.length == 0 && !isPolynomial()) {
      spread = Matrices.identity(n);
      Matrices.scale(spread, usualSize() * usualSize(), spread.length);
    }
    double[] q = MatrixSettings.stateCovariance(table, "Q", model, false);
    if (table.has("process_noise")) {
      q = model.processNoise(table.number("process_noise", 0, 0, Double.MAX_VALUE));
    }
    double[] mean = Arrays.copyOf(start, n);
    Gaussian first = new Gaussian(spread);
    Gaussian noise = new Gaussian(q.length > 0 ? q : subject.processNoise());
    List<Manoeuvre> manoeuvres =
        table.tables("manoeuvre").stream()
            .map(
                each ->
                    new Manoeuvre(
                        Span.read(each),
                        MatrixSettings.square(each, "add_to_F", n, new double[n * n]),
                        MatrixSettings.vector(each, "push", n, new double[n]),
                        0))
            .toList();
    return new Trajectory(
        SimulatedWorld.MAX_STEPS, true, random -> modelled(random, mean, first, noise, manoeuvres));
  }

  private Trajectory.Motion modelled(
      SplittableRandom random, double[] mean, Gaussian first, Gaussian noise, List<Manoeuvre> all) {
    int n = mean.length;
    double[] f = model.transition();
    double[] x = mean.clone();
    double[] extra = new double[n];
    first.add(random, 1, x);
    return (step, values, rates, state) -> {
      if (step < 0) {
        System.arraycopy(x, 0, state, 0, n);
      } else {
        Matrices.multiply(f, x, state, n, n, 1);
        for (int i = 0; i < all.size(); i++) {
          if (all.get(i).span.covers(step)) {
            Matrices.multiply(all.get(i).change, x, extra, n, n, 1);
            Matrices.addScaled(state, 1, extra, n);
            Matrices.addScaled(state, 1, all.get(i).push, n);
          }
        }
        noise.add(random, 1, state);
        System.arraycopy(state, 0, x, 0, n);
      }
      for (int axis = 0; axis < values.length; axis++) {
        values[axis] = model.value(axis, step, x);
        rates[axis] = model.rate(axis, step, x);
      }
    };
  }

  /** A point that keeps its velocity, but for accelerations, and turns in its first two axes. */
  private Trajectory kinematic() {
    int axes = model.axes();
    double[] position = MatrixSettings.vector(table, "position", axes, new double[axes]);
    double[] velocity = MatrixSettings.vector(table, "velocity", axes, new double[axes]);
    List<Manoeuvre> all =
        table.tables("manoeuvre").stream()
            .map(
                each ->
                    new Manoeuvre(
                        Span.read(each),
                        new double[0],
                        MatrixSettings.vector(each, "acceleration", axes, new double[axes]),
                        axes < 2 ? 0 : Math.toRadians(each.number("turn", 0)) * seconds))
            .toList();
    return new Trajectory(
        SimulatedWorld.MAX_STEPS, false, r -> kinematic(position.clone(), velocity.clone(), all));
  }

  private Trajectory.Motion kinematic(double[] position, double[] velocity, List<Manoeuvre> all) {
    int axes = position.length;
    return (step, values, rates, state) -> {
      System.arraycopy(position, 0, values, 0, axes);
      System.arraycopy(velocity, 0, rates, 0, axes);
      for (int i = 0; i < all.size(); i++) {
        Manoeuvre now = all.get(i);
        if (now.span.covers(step)) {
          Matrices.addScaled(velocity, seconds, now.push, axes);
          if (now.turn != 0) {
            double x = velocity[0];
            velocity[0] = x * Math.cos(now.turn) - velocity[1] * Math.sin(now.turn);
            velocity[1] = x * Math.sin(now.turn) + velocity[1] * Math.cos(now.turn);
          }
        }
      }
      Matrices.addScaled(position, seconds / 2, rates, axes);
      Matrices.addScaled(position, seconds / 2, velocity, axes);
    };
  }

  /** Smooth waves of random phase; among the nodes, if the axes are a position. */
  private Trajectory wander() {
    int axes = model.axes();
    double[] middle = new double[axes];
    double[] reach = new double[axes];
    Arrays.fill(reach, usualSize());
    boolean placed = axes >= 2 && network.subject().axes().subList(0, 2).equals(List.of("x", "y"));
    for (int axis = 0; axis < 2 && placed; axis++) {
      int at = axis;
      DoubleSummaryStatistics spread =
          sensors.stream()
              .filter(sensor -> sensor.position().length > 0)
              .mapToDouble(sensor -> sensor.position()[at])
              .summaryStatistics();
      if (spread.getMax() > spread.getMin()) {
        middle[axis] = spread.getAverage();
        reach[axis] = 0.4 * (spread.getMax() - spread.getMin());
      }
    }
    for (int axis = 0; axis < axes; axis++) {
      // No estimate would follow the truth beyond the limits that the file states.
      AxisTraits traits = network.subject().traits().get(axis);
      reach[axis] = Math.min(reach[axis], (traits.max() - traits.min()) / 4);
      middle[axis] = Math.max(middle[axis], traits.min() + 2 * reach[axis]);
      middle[axis] = Math.min(middle[axis], traits.max() - 2 * reach[axis]);
    }
    double[] centre = MatrixSettings.vector(table, "centre", axes, middle);
    double[] amplitude = MatrixSettings.vector(table, "amplitude", axes, reach);
    long usualNanos = (long) Math.min(1000.0 * network.periodNanos(), 9e18);
    double cycle = table.nanos("cycle", usualNanos) / 1e9;
    return new Trajectory(
        SimulatedWorld.MAX_STEPS, false, random -> wander(random, centre, amplitude, cycle));
  }

  private Trajectory.Motion wander(
      SplittableRandom random, double[] centre, double[] amplitude, double cycle) {
    double[] phases = random.doubles((long) centre.length * WAVES.length, 0, 2 * Math.PI).toArray();
    double total = Arrays.stream(WAVES).sum();
    return (step, values, rates, state) -> {
      for (int axis = 0; axis < centre.length; axis++) {
        values[axis] = centre[axis];
        rates[axis] = 0;
        for (int wave = 0; wave < WAVES.length; wave++) {
          double perSecond = 2 * Math.PI / (cycle * WAVES[wave]);
          double angle = perSecond * seconds * step + phases[axis * WAVES.length + wave];
          double size = amplitude[axis] * WAVES[wave] / total;
          values[axis] += size * Math.sin(angle);
          rates[axis] += size * perSecond * Math.cos(angle);
        }
      }
    };
  }
}
