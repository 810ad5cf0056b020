package starling.config;

import java.util.List;
import starling.fusion.Subject;
import starling.fusion.registry.Estimators;
import starling.fusion.ufir.UfirSetup;
import starling.settings.Section;

/** Reads and checks {@code model.local}. */
final class LocalReader {
  /** Those that filter each axis apart, so that a node can keep one to its own readings. */
  private static final List<String> ESTIMATORS = List.of("ufir", "micro-ufir", "local");

  private LocalReader() {}

  /** A bit for each local axis. */
  static int read(Section model, Subject subject) {
    int mask = 0;
    for (String name : model.texts("local")) {
      int axis = subject.axes().indexOf(name);
      if (axis < 0) {
        model.unknown("local", name, subject.axes());
      } else if (subject.isAngle(axis)) {
        model.problem("local", name + " is an angle, and an angle cannot be local");
      } else {
        mask |= 1 << axis;
      }
    }
    if (mask != 0 && model.text("type", "").equals("matrices")) {
      model.problem("local", "needs axes that do not share states, so not a model of matrices");
    }
    return mask;
  }

  static void check(Network network, Section model) {
    String name = network.estimatorName();
    // The simulator adds a type that estimates nothing.
    boolean merges = Estimators.all().stream().anyMatch(type -> type.name().equals(name));
    if (network.localAxes() != 0 && merges && !ESTIMATORS.contains(name)) {
      model.problem("local", "needs estimator.type = \"ufir\": " + name + " merges every axis");
    } else if (network.localAxes() != 0 && merges && !(network.estimator() instanceof UfirSetup)) {
      model.problem("local", "cannot be used with sensors that locate one target together");
    }
  }
}
