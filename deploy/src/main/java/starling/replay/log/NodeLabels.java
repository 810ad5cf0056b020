package starling.replay.log;

import java.math.BigInteger;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import starling.input.BadInputException;
import starling.input.FileLimits;
import starling.input.Quoting;

/** The nodes of a log. Labels are gathered first, then sorted and numbered. */
final class NodeLabels {
  private static final Pattern NUMBERED = Pattern.compile("(\\D*+)(\\d++)(.*)", Pattern.DOTALL);

  private final String fileName;
  private final Map<String, Integer> indices = new HashMap<>();

  NodeLabels(String fileName) {
    this.fileName = fileName;
  }

  void add(String label, long line) {
    if (label.length() > FileLimits.LABEL_CHARS) {
      throw new BadInputException(
          "%s line %d: the node's name is longer than the limit of %d characters"
              .formatted(fileName, line, FileLimits.LABEL_CHARS));
    }
    indices.put(label, -1);
    if (indices.size() > FileLimits.LOG_NODES) {
      throw new BadInputException(
          "%s line %d: %s is past the limit of %d nodes. Does --node name the right column?"
              .formatted(fileName, line, Quoting.quote(label), FileLimits.LOG_NODES));
    }
  }

  /** Numbers the labels so that 2 comes before 10, and n2 before n10. */
  List<String> sort(Consumer<String> notes) {
    List<String> labels =
        indices.keySet().stream()
            .sorted(
                Comparator.comparing(NodeLabels::prefix)
                    .thenComparing(NodeLabels::number)
                    .thenComparing(Comparator.naturalOrder()))
            .toList();
    Map<String, String> alike = new HashMap<>();
    for (int i = 0; i < labels.size(); i++) {
      String label = labels.get(i);
      indices.put(label, i);
      String twin =
          alike.put(label.toLowerCase(Locale.ROOT).replaceAll("^0+(?=\\d)|\\.0*$", ""), label);
      if (twin != null) {
        notes.accept(
            "%s: %s and %s are taken as two nodes; if they are one, write it one way"
                .formatted(fileName, Quoting.quote(twin), Quoting.quote(label)));
      }
    }
    return labels;
  }

  /** The label's place in the sorted list, or -1. */
  int index(String label) {
    return indices.getOrDefault(label, -1);
  }

  private static String prefix(String label) {
    Matcher parts = NUMBERED.matcher(label);
    return parts.matches() ? parts.group(1) : label;
  }

  private static BigInteger number(String label) {
    Matcher parts = NUMBERED.matcher(label);
    return parts.matches() ? new BigInteger(parts.group(2)) : BigInteger.ZERO;
  }
}
