package starling.config;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import starling.filter.CurrentStatistical;
import starling.filter.Model;
import starling.fusion.AxisTraits;
import starling.fusion.Subject;
import starling.settings.MatrixSettings;
import starling.settings.Section;
import starling.settings.Values;

/** Reads the [model] table. After a mistake it goes on with a stand-in, to find the others. */
final class ModelReader {
  private static final List<String> TYPES =
      List.of("polynomial", "harmonic", "current-statistical", "matrices");
  private static final Map<String, String> TYPE_OF_KEY =
      Map.of(
          "order",
          "polynomial",
          "cycle",
          "harmonic",
          "harmonics",
          "harmonic",
          "phases",
          "harmonic",
          "max_acceleration",
          "current-statistical",
          "manoeuvre_time",
          "current-statistical",
          "acceleration_floor",
          "current-statistical",
          "F",
          "matrices",
          "H",
          "matrices",
          "states",
          "matrices");
  private static final List<String> DERIVATIVES = List.of("", "", "acceleration");

  private final Section table;
  private final double periodSeconds;
  private final List<Object> description = new ArrayList<>();
  private final List<String> stateColumns = new ArrayList<>();

  private @Nullable CurrentStatistical manoeuvres;

  ModelReader(Section table, long periodNanos) {
    this.table = table;
    periodSeconds = periodNanos / 1e9;
  }

  Subject read() {
    String type = table.choice("type", TYPES.get(0), TYPES);
    if (table.has("type") && !type.equals(table.text("type", ""))) {
      table.excuse();
    }
    // Keys of other types only draw a warning, so that --set can switch one file between them.
    for (String key : table.keys()) {
      String owner = TYPE_OF_KEY.getOrDefault(key, type);
      if (!owner.equals(type)) {
        table.warn(key, "is used only by a model of type " + Values.quote(owner));
      }
    }
    List<String> axes = axes();
    description.addAll(List.of(type, axes));
    Model model;
    try {
      model =
          switch (type) {
            case "harmonic" -> harmonic(axes);
            case "matrices" -> matrices(axes);
            case "current-statistical" -> currentStatistical(axes);
            default -> polynomial(axes);
          };
    } catch (IllegalArgumentException e) {
      table.problem("type", String.valueOf(e.getMessage()));
      model = standIn(axes);
    }
    int n = model.states();
    return new Subject(
        model,
        axes,
        angles(type, axes),
        stateColumns.size() == n ? List.copyOf(stateColumns) : Collections.nCopies(n, ""),
        processNoise(model),
        MatrixSettings.state(table, "initial_state", model),
        MatrixSettings.stateCovariance(table, "initial_covariance", model, true),
        manoeuvres,
        periodSeconds,
        AxisTraits.unknown(axes.size()));
  }

  /**
   * What was read, for the fingerprint. It holds the numbers as written, since those computed from
   * them may differ in the last bit between processors.
   */
  String describe() {
    return description.toString();
  }

  private void describe(double[] numbers) {
    description.add(Arrays.stream(numbers).mapToObj(Double::toHexString).toList());
  }

  private List<String> axes() {
    boolean present = table.require("axes", "[\"temperature\"]");
    List<String> axes = table.texts("axes");
    List<String> distinct = axes.stream().filter(axis -> !axis.isBlank()).distinct().toList();
    if (present && (axes.isEmpty() || distinct.size() < axes.size())) {
      table.problem("axes", "needs one name or more, all different");
    } else if (axes.size() > Subject.MAX_AXES) {
      table.problem("axes", "has " + axes.size() + " names; the limit is " + Subject.MAX_AXES);
    }
    return distinct.isEmpty() ? List.of("") : distinct.stream().limit(Subject.MAX_AXES).toList();
  }

  private int angles(String type, List<String> axes) {
    int mask = 0;
    for (String angle : table.texts("angles")) {
      if (!axes.contains(angle)) {
        table.unknown("angles", angle, axes);
      } else if (type.equals("harmonic") || type.equals("matrices")) {
        table.problem("angles", "need a polynomial model");
      } else {
        mask |= 1 << axes.indexOf(angle);
      }
    }
    description.add(mask);
    return mask;
  }

  private Model polynomial(List<String> axes) {
    int order = table.integer("order", 1, 0, DERIVATIVES.size() - 1);
    description.add(order);
    nameStates(axes, DERIVATIVES.subList(0, order + 1));
    return Model.polynomial(order, periodSeconds).repeated(axes.size());
  }

  private Model currentStatistical(List<String> axes) {
    table.require("max_acceleration", "20");
    manoeuvres =
        new CurrentStatistical(
            periodSeconds,
            table.nanos("manoeuvre_time", 20_000_000_000L) / 1e9,
            table.positive("max_acceleration", 1),
            table.number("acceleration_floor", 0.1, 0, 1));
    nameStates(axes, DERIVATIVES);
    return Model.polynomial(2, periodSeconds).repeated(axes.size());
  }

  private Model harmonic(List<String> axes) {
    table.require("cycle", "\"24h\"");
    long cycleNanos = table.nanos("cycle", (long) (periodSeconds * 1e11));
    double[] phases = table.numbers("phases");
    int harmonics = table.integer("harmonics", Math.max(1, phases.length), 1, 15);
    if (phases.length > 0 && phases.length != harmonics) {
      table.problem("phases", "needs one phase, in degrees, for each of the harmonics");
    }
    description.addAll(List.of(cycleNanos, harmonics));
    describe(phases);
    List<String> names = new ArrayList<>(List.of("level"));
    for (int j = 1; j <= harmonics; j++) {
      names.addAll(phases.length > 0 ? List.of("amplitude" + j) : List.of("cos" + j, "sin" + j));
    }
    nameStates(axes, names);
    double[] radians = Arrays.stream(phases).map(Math::toRadians).toArray();
    Model one =
        phases.length > 0
            ? Model.harmonic(radians, cycleNanos / 1e9, periodSeconds)
            : Model.harmonic(harmonics, cycleNanos / 1e9, periodSeconds);
    return one.repeated(axes.size());
  }

  private Model matrices(List<String> axes) {
    table.require("F", "[[1, 1], [0, 1]]");
    table.require("H", "[[1, 0]]");
    double[][] f = table.matrix("F");
    double[][] h = table.matrix("H");
    List<String> names = table.texts("states");
    if (f.length == 0 || h.length == 0) {
      return standIn(axes);
    }
    int n = f.length;
    if (f[0].length != n) {
      table.problem("F", "must be square: it has " + n + " rows of " + f[0].length);
      return standIn(axes);
    }
    if (h.length != axes.size() || h[0].length != n) {
      table.problem(
          "H", "needs a row of " + n + " numbers for each of the " + axes.size() + " axes");
      return standIn(axes);
    }
    if (names.size() == n) {
      names.forEach(name -> stateColumns.add(axes.contains(name) ? "" : name));
    } else if (names.isEmpty()) {
      IntStream.rangeClosed(1, n).forEach(i -> stateColumns.add(""));
    } else {
      table.problem("states", "needs " + n + " names, such as " + Values.quote("speed"));
    }
    describe(MatrixSettings.flatten(f));
    describe(MatrixSettings.flatten(h));
    return Model.matrices(n, MatrixSettings.flatten(f), MatrixSettings.flatten(h), periodSeconds);
  }

  private Model standIn(List<String> axes) {
    return Model.polynomial(0, periodSeconds).repeated(axes.size());
  }

  private void nameStates(List<String> axes, List<String> suffixes) {
    for (String axis : axes) {
      suffixes.forEach(suffix -> stateColumns.add(suffix.isEmpty() ? "" : axis + "_" + suffix));
    }
  }

  private double[] processNoise(Model model) {
    if (manoeuvres != null) {
      for (String key : List.of("process_noise", "Q")) {
        if (table.has(key)) {
          table.warn(key, "is not used: this model's noise follows from max_acceleration");
        }
      }
      double[] atRest = new double[model.states() * model.states()];
      manoeuvres.processNoise(new double[model.states()], model.states(), atRest);
      return atRest;
    }
    if (table.has("process_noise") && table.has("Q")) {
      table.problem("Q", "says the same as process_noise; keep one of them");
    }
    if (table.has("process_noise")) {
      return model.processNoise(table.number("process_noise", 0, 0, Double.MAX_VALUE));
    }
    return MatrixSettings.stateCovariance(table, "Q", model, false);
  }
}
