package starling.fusion.bias;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import starling.filter.bias.Detectability;
import starling.filter.kernel.Elimination;
import starling.filter.kernel.Matrices;
import starling.fusion.BiasModel;
import starling.fusion.EstimatorContext;
import starling.fusion.EstimatorContext.Member;
import starling.fusion.SensorSpec;
import starling.fusion.Subject;
import starling.settings.Section;

/** Checks that an estimator can work with a network's bias models, and says why not. */
final class BiasCheck {
  private static final int MOST_NAMED = 12;

  private final EstimatorContext context;
  private final BiasSetup setup;
  private final Method method;
  private final Section settings;
  private final Subject subject;
  private final int inputs;

  BiasCheck(EstimatorContext context, BiasSetup setup) {
    this.context = context;
    this.setup = setup;
    method = setup.method;
    settings = context.settings();
    subject = context.subject();
    inputs = setup.columns().inputs();
  }

  void run() {
    checkModel();
    for (Member node : context.nodes()) {
      node.sensors().forEach(s -> checkSensor(s, node.sensorSettings().get(s.index())));
    }
    if (method == Method.DIFFERENCE_FUSION) {
      checkCentre();
    }
    if (settings.anyProblems()) {
      return;
    }
    context.nodes().forEach(this::checkRank);
    if (!settings.anyProblems() && setup.anyBias() && !subject.model().variesByStep()) {
      checkDetectable();
    }
  }

  private void refuse(String why) {
    settings.problem("type", why);
  }

  private void checkModel() {
    if (subject.manoeuvres() != null) {
      refuse("needs a constant process noise; use a polynomial model of order 2");
    }
    if (method.takesDifferences() && subject.model().variesByStep()) {
      refuse("needs a model that reads the same at every step; leave out phases, or use askf");
    }
    if (setup.largestStack() > BiasSetup.MAX_STACKED) {
      refuse(
          "one node would filter %d numbers together, and the limit is %d; give nodes fewer neighbours, or use common-input"
              .formatted(setup.largestStack(), BiasSetup.MAX_STACKED));
    }
    if (!method.estimatesInput() && context.sensors().stream().anyMatch(BiasCheck::feelsInput)) {
      settings.warn(
          "type", "takes the common input (bias.G) to be zero; common-input estimates it");
    }
  }

  private static boolean feelsInput(SensorSpec sensor) {
    BiasModel bias = sensor.bias();
    return bias != null && bias.inputs() > 0;
  }

  private void checkSensor(SensorSpec sensor, Section table) {
    if (method.takesDifferences() && sensor.varying()) {
      table.problem("driver", "its noise varies, which " + method.type() + " cannot use; use askf");
    }
    BiasModel bias = sensor.bias();
    if (bias == null) {
      return;
    }
    if (method.estimatesInput() && bias.inputs() > 0 && bias.inputs() != inputs) {
      table
          .table("bias")
          .problem(
              "G",
              "has %d columns, but an earlier sensor's has %d; all share one input, with a column for each of its entries"
                  .formatted(bias.inputs(), inputs));
    }
    if (method.takesDifferences() && !isInvertible(sensor, bias)) {
      table
          .table("bias")
          .problem(
              "N",
              method.type()
                  + " needs one bias for each reading, so that N is square and has an inverse; askf takes any N");
    }
  }

  private boolean isInvertible(SensorSpec sensor, BiasModel bias) {
    int p = bias.size();
    double[] square =
        axesOf(sensor)
            .mapToObj(axis -> Arrays.copyOfRange(bias.effect(), axis * p, (axis + 1) * p))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    return square.length == p * p && new Elimination(p).invert(square, new double[p * p], p);
  }

  private IntStream axesOf(SensorSpec sensor) {
    return IntStream.range(0, subject.axes().size()).filter(sensor::measures);
  }

  private void checkCentre() {
    int id = setup.centre();
    Member centre = context.nodes().stream().filter(n -> n.id() == id).findAny().orElse(null);
    if (centre == null) {
      settings.problem("centre", "there is no node " + id + " in the file");
      return;
    }
    for (Member node : context.nodes()) {
      if (node.id() != id
          && !(node.neighbours().contains(id)
              && (node.sensors().isEmpty() || centre.neighbours().contains(node.id())))) {
        node.settings()
            .problem(
                "neighbours",
                "node %d and the centre, node %d, must hear each other; link them, set estimator.centre, or use common-input"
                    .formatted(node.id(), id));
      }
    }
  }

  /**
   * Each input must move a node's readings in a way of its own, rank(N G) = q, or it cannot be
   * estimated.
   */
  private void checkRank(Member node) {
    SensorSpec first =
        node.sensors().stream().filter(BiasCheck::feelsInput).findFirst().orElse(null);
    if (first == null || inputs == 0) {
      return;
    }
    SensorStack stack = setup.stackOf(node.id());
    List<double[]> rows = rows(stack);
    List<double[]> responses = new ArrayList<>();
    for (double[] push : pushes(stack)) {
      responses.add(rows.stream().mapToDouble(row -> response(row, push)).toArray());
    }
    int rank = Detectability.rank(responses);
    if (rank < inputs) {
      String what =
          inputs == 1
              ? "the input does not show in node %d's readings".formatted(node.id())
              : "node %d's readings cannot tell the %d inputs apart".formatted(node.id(), inputs);
      node.sensorSettings()
          .get(first.index())
          .table("bias")
          .problem(
              "G",
              "%s (N G has rank %d, and needs %d); correct N or G, add a sensor that the input moves differently, or leave G out if it moves none"
                  .formatted(what, rank, inputs));
    }
  }

  /** How far an input moves a reading; zero if the terms cancel to within rounding. */
  private static double response(double[] row, double[] push) {
    double terms =
        IntStream.range(0, row.length).mapToDouble(i -> Math.abs(row[i] * push[i])).sum();
    double sum = Matrices.dot(row, push, row.length);
    return Math.abs(sum) > 1e-12 * terms ? sum : 0;
  }

  private void checkDetectable() {
    List<String> lost = lostAxes(context.sensors());
    if (lost.isEmpty()) {
      checkEachNode();
      checkTraceWeights();
      return;
    }
    String axes = String.join(", ", lost);
    if (inputs == 0) {
      settings.warn(
          "type",
          "no sensor can tell a change in %s from its own drift, so that error will grow without limit, and starts very large unless bias.initial_sd is stated; add a sensor with no bias, or give a bias a memory"
              .formatted(axes));
      return;
    }
    String message =
        "the network is not detectable: even all its sensors together cannot tell a change in %s from their biases and the common input, so that error would grow without limit; add a sensor with no bias, or one that the input moves differently (another N or G)"
            .formatted(axes);
    if (method.isConsensus() && context.nodes().size() > 1) {
      refuse(message);
    } else {
      settings.warn("type", message);
    }
  }

  /**
   * A scalar weight cannot combine nodes that are each blind in one direction, so some node must
   * determine x alone.
   */
  private void checkTraceWeights() {
    if (method == Method.COMMON_INPUT_TRACE
        && context.sensors().stream().allMatch(BiasCheck::feelsInput)
        && context.nodes().stream().allMatch(n -> FusionPlan.channels(n.sensors()) <= inputs)) {
      refuse(
          "needs a node with more readings than there are inputs, as the others spend all of theirs on the input; common-input does not");
    }
  }

  /** Without rounds, what the network could know is no help to a node. */
  private void checkEachNode() {
    Map<List<String>, Boolean> known = new HashMap<>();
    List<String> blind = new ArrayList<>();
    for (Member node : setup.rounds() > 0 ? List.<Member>of() : context.nodes()) {
      List<SensorSpec> reach = setup.inReach(node.id());
      List<String> kinds = reach.stream().map(BiasCheck::kind).distinct().sorted().toList();
      if (!reach.isEmpty() && known.computeIfAbsent(kinds, k -> !lostAxes(reach).isEmpty())) {
        blind.add(Integer.toString(node.id()));
      }
    }
    if (!blind.isEmpty()) {
      settings.warn(
          "type",
          "the readings at node%s %s%s cannot tell a real change from the biases, so the error there will grow without limit; common-input brings in what the rest of the network knows"
              .formatted(
                  blind.size() == 1 ? "" : "s",
                  String.join(", ", blind.subList(0, Math.min(blind.size(), MOST_NAMED))),
                  blind.size() > MOST_NAMED ? " ..." : ""));
    }
  }

  /** The measured axes on which some sensors, stacked, leave an error that never settles. */
  private List<String> lostAxes(List<SensorSpec> sensors) {
    Map<String, SensorSpec> kinds = new LinkedHashMap<>();
    sensors.forEach(sensor -> kinds.putIfAbsent(kind(sensor), sensor));
    List<SensorSpec> chosen = new ArrayList<>(kinds.values());
    if (BiasSetup.biasEntries(chosen) > BiasSetup.MAX_STACKED) {
      // So many kinds of sensor take too long to analyse, and rarely all miss the same motion.
      return List.of();
    }
    SensorStack stack = setup.stack(chosen);
    Detectability analysis =
        new Detectability(stack.size, stack.transition(), rows(stack), pushes(stack));
    List<String> lost = new ArrayList<>();
    double[] row = new double[stack.size];
    for (int axis : chosen.stream().flatMapToInt(this::axesOf).distinct().sorted().toArray()) {
      stack.row(-1, new double[0], axis, 0, row);
      if (analysis.loses(row)) {
        lost.add(subject.axes().get(axis));
      }
    }
    return lost;
  }

  /** Sensors that differ only in their noise are blind to the same motions. */
  private static String kind(SensorSpec sensor) {
    BiasModel bias = sensor.bias();
    String reads = sensor.axes() + Arrays.toString(sensor.rows());
    return bias == null
        ? reads
        : reads
            + Arrays.deepToString(
                new double[][] {bias.effect(), bias.transition(), bias.inputGain()});
  }

  private List<double[]> rows(SensorStack stack) {
    List<double[]> rows = new ArrayList<>();
    for (int s = 0; s < stack.sensors.length; s++) {
      for (int axis : axesOf(stack.sensors[s]).toArray()) {
        rows.add(new double[stack.size]);
        stack.row(s, stack.sensors[s].rows(), axis, 0, rows.get(rows.size() - 1));
      }
    }
    return rows;
  }

  private static List<double[]> pushes(SensorStack stack) {
    return IntStream.range(0, stack.inputs).mapToObj(stack::push).toList();
  }
}
