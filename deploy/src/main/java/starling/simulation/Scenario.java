package starling.simulation;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.fusion.EstimatorType;
import starling.input.BadInputException;
import starling.settings.Document;
import starling.settings.Section;

/**
 * A checked scenario file: a trial for each of its cases and each estimator compared. The file is
 * read anew for each. What is true comes from a reading without the estimator's own settings, so
 * these can only change what the nodes believe.
 */
public final class Scenario {
  private static final String TYPE = "estimator.type=";
  private static final String CENTRALIZED = "centralized";
  private static final int NONE = -1;

  /**
   * What the command line asks for.
   *
   * @param estimator a label or type; empty for the scenario's own comparison
   * @param onlyCase a case's name; empty for all
   */
  public record Request(Path file, String estimator, String onlyCase, List<String> overrides) {}

  /** One line of the comparison; {@code index} is its [[simulation.compare]], if it has one. */
  private record Entry(int index, String label, String type, boolean centralized) {}

  private final Request request;
  private final List<String> overrides = new ArrayList<>();
  private final Consumer<String> notes;
  private final List<Trial> trials = new ArrayList<>();
  private final String description;

  /** Reads a scenario, or throws a {@link BadInputException}. Each note is given once. */
  public Scenario(Request request, Consumer<String> notes) {
    this.request = request;
    Set<String> said = new HashSet<>();
    this.notes =
        note -> {
          if (said.add(note)) {
            notes.accept(note);
          }
        };
    String chosen = request.estimator;
    for (String assignment : request.overrides) {
      String bare = assignment.replaceAll("[\\s\"']", "");
      if (!bare.startsWith(TYPE)) {
        overrides.add(assignment);
      } else if (request.estimator.isEmpty()) {
        chosen = bare.substring(TYPE.length());
      }
    }
    Document document = Document.read(request.file);
    overrides.stream().filter(set -> !setsNodes(set)).forEach(document::set);
    Section table = document.root().table("simulation");
    description = table.text("description", "");
    List<String> cases = table.tables("case").stream().map(c -> c.text("name", "")).toList();
    if (!request.onlyCase.isEmpty() && !cases.contains(request.onlyCase)) {
      throw new BadInputException(
          "there is no case \"%s\"; the scenario has %s"
              .formatted(request.onlyCase, cases.isEmpty() ? "none" : String.join(", ", cases)));
    }
    List<Entry> entries = entries(document.root(), chosen);
    for (int index = cases.isEmpty() ? NONE : 0; index < cases.size(); index++) {
      String name = index == NONE ? "" : cases.get(index);
      if (request.onlyCase.isEmpty() || request.onlyCase.equals(name)) {
        addTrials(index, name, entries);
      }
    }
  }

  /** Whether a file is a scenario. */
  public static boolean isOne(Path file) {
    return Document.read(file).root().has("simulation");
  }

  private static boolean setsNodes(String assignment) {
    return assignment.strip().startsWith("node.");
  }

  private static List<Entry> entries(Section root, String chosen) {
    List<Entry> listed = new ArrayList<>();
    for (Section table : root.table("simulation").tables("compare")) {
      String type = table.text("estimator", "ufir");
      boolean centralized = table.flag(CENTRALIZED, type.equals(CENTRALIZED));
      listed.add(new Entry(listed.size(), table.text("label", type), type, centralized));
    }
    if (chosen.isEmpty() && !listed.isEmpty()) {
      return listed;
    }
    String name = chosen.isEmpty() ? root.table("estimator").text("type", "ufir") : chosen;
    Entry fresh = new Entry(NONE, name, name, name.equals(CENTRALIZED));
    return List.of(
        listed.stream()
            .filter(entry -> entry.label.equals(name))
            .findFirst()
            .or(
                () ->
                    listed.stream().filter(e -> e.type.equals(name) && !e.centralized).findFirst())
            .map(entry -> new Entry(entry.index, name, entry.type, entry.centralized))
            .orElse(fresh));
  }

  private void addTrials(int caseIndex, String caseName, List<Entry> entries) {
    SimulatedWorld world = readWorld(caseIndex);
    for (Entry entry : entries) {
      Document document = compose(caseIndex, entry);
      NetworkReader reader = reader(entry.centralized ? note -> {} : notes);
      if (entry.centralized) {
        CentralizedBaseline.gather(document.root());
        reader.untimed();
      }
      Network network = reader.read(document);
      world.requireSameSensors(network, entry.label);
      if (entry.centralized) {
        CentralizedBaseline.check(network);
      }
      trials.add(new Trial(entry.label, caseName, world, network, entry.centralized));
    }
  }

  private SimulatedWorld readWorld(int caseIndex) {
    Document document = compose(caseIndex, null);
    Section root = document.root();
    root.remove("estimator");
    root.open("estimator").put("type", NullEstimator.NAME);
    EstimatorType none =
        new EstimatorType(NullEstimator.NAME, List.of(), context -> new NullEstimator());
    Network network = reader(note -> {}).with(none).untimed().read(document);
    SimulatedWorld world = SimulatedWorld.read(root, network, notes);
    Section table = root.table("simulation");
    table.has("description");
    for (Section each : table.tables("case")) {
      each.require("name", "\"windy\"");
      each.text("name", "");
      each.table("set");
    }
    for (Section each : table.tables("compare")) {
      each.require("estimator", "\"dkf\"");
      each.text("estimator", "");
      each.text("label", "");
      each.flag(CENTRALIZED, false);
      each.table("set");
    }
    table.unexcuse();
    document.finish();
    return world;
  }

  private static NetworkReader reader(Consumer<String> notes) {
    return new NetworkReader(notes).with(new SimulatedDriver()).withoutPhysicalLimits();
  }

  /** The file, under its case, the estimator's settings and the command line, in that order. */
  private Document compose(int caseIndex, @Nullable Entry entry) {
    Document document = Document.read(request.file);
    Section root = document.root();
    overrides.stream().filter(set -> !setsNodes(set)).forEach(document::set);
    Section table = root.table("simulation");
    List<Section> layers = new ArrayList<>();
    if (caseIndex != NONE) {
      layers.add(table.tables("case").get(caseIndex).table("set"));
    }
    if (entry != null && entry.index != NONE) {
      layers.add(table.tables("compare").get(entry.index).table("set"));
    }
    Predicate<String> ofNodes = "node"::equals;
    layers.forEach(layer -> document.overlay(layer, ofNodes.negate()));
    overrides.stream().filter(set -> !setsNodes(set)).forEach(document::set);
    if (entry != null) {
      root.open("estimator").put("type", entry.type);
    }
    new NodeLayout(root, notes).expand();
    layers.forEach(layer -> document.overlay(layer, ofNodes));
    overrides.stream().filter(Scenario::setsNodes).forEach(document::set);
    SimulatedDriver.takeOverSightings(root);
    table.excuse();
    return document;
  }

  /** The file's name, without its suffix. */
  public String name() {
    return Scenarios.nameOf(request.file);
  }

  String description() {
    return description;
  }

  List<Trial> trials() {
    return trials;
  }

  /** The network of the first trial. */
  public Network network() {
    return trials.get(0).network();
  }
}
