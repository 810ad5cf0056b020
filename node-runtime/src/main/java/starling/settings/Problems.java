package starling.settings;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import starling.input.BadInputException;

/** The mistakes and warnings found in one file, so that the user gets them all at once. */
final class Problems {
  private static final int MOST_SHOWN = 50;

  private record Problem(Origin origin, String text) {}

  private final Set<Problem> errors = new LinkedHashSet<>();
  private final Set<Problem> warnings = new LinkedHashSet<>();

  void error(Origin origin, String text) {
    errors.add(new Problem(origin, text));
  }

  void warning(Origin origin, String text) {
    warnings.add(new Problem(origin, text));
  }

  int errorCount() {
    return errors.size();
  }

  List<String> warnings() {
    return lines(warnings);
  }

  void throwIfAny() {
    if (!errors.isEmpty()) {
      int hidden = errors.size() - MOST_SHOWN;
      throw new BadInputException(
          String.join("\n", lines(errors)) + (hidden > 0 ? "\nand " + hidden + " more" : ""));
    }
  }

  private static List<String> lines(Set<Problem> problems) {
    return problems.stream()
        .sorted(Comparator.comparingInt(problem -> problem.origin.line()))
        .limit(MOST_SHOWN)
        .map(problem -> problem.origin + ": " + problem.text)
        .toList();
  }
}
