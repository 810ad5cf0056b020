package starling.replay.log;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import starling.input.BadInputException;
import starling.input.Quoting;
import starling.table.ColumnNames;
import starling.table.Table;

/**
 * Which column of a log holds what.
 *
 * @param values the columns of readings; with {@code perNode}, one for each node
 * @param names the quantities, as the output calls them
 * @param node the column of node labels, or -1
 * @param time the time columns, if any
 */
record LogColumns(int[] values, List<String> names, boolean perNode, int node, int[] time) {
  static LogColumns choose(Table table, LogOptions options, List<String> wanted) {
    boolean perNode = !options.nodeColumns.isEmpty();
    if (perNode && (options.node != null || wanted.size() > 1)) {
      throw new BadInputException(
          "--node-columns is for one quantity with a column per node: leave out --node, and give"
              + " --value one name at most");
    }
    List<String> typed = perNode ? options.nodeColumns : wanted;
    int[] values = typed.stream().mapToInt(table::column).toArray();
    Set<Integer> taken = new HashSet<>();
    for (int column : values) {
      if (!taken.add(column)) {
        throw new BadInputException(
            "column " + Quoting.quote(table.header().get(column)) + " is named twice");
      }
    }
    int node = perNode ? -1 : nodeColumn(table, options, taken);
    taken.add(node);
    int[] time = new TimeColumns(table, taken).find(options.time);
    IntStream.of(time).forEach(taken::add);
    if (perNode) {
      return new LogColumns(values, wanted.isEmpty() ? List.of("value") : wanted, true, -1, time);
    } else if (values.length == 0) {
      int only = onlyOtherColumn(table, taken);
      return new LogColumns(new int[] {only}, List.of(table.header().get(only)), false, node, time);
    }
    List<String> names = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      String header = table.header().get(values[i]);
      boolean byNumber = table.find(typed.get(i)).isEmpty() && !header.isEmpty();
      names.add(byNumber && table.find(header).isPresent() ? header : typed.get(i).strip());
    }
    return new LogColumns(values, List.copyOf(names), false, node, time);
  }

  private static int nodeColumn(Table table, LogOptions options, Set<Integer> taken) {
    if (options.node != null) {
      boolean none = options.node.equals("none") && table.find("none").isEmpty();
      return none ? -1 : table.column(options.node);
    }
    return Stream.of("node", "node_id")
        .flatMapToInt(name -> table.find(name).stream())
        .filter(column -> !taken.contains(column))
        .findFirst()
        .orElse(-1);
  }

  private static int onlyOtherColumn(Table table, Set<Integer> taken) {
    int[] others =
        IntStream.range(0, table.header().size())
            .filter(column -> !taken.contains(column) && table.holdsNumbers(column))
            .toArray();
    if (others.length != 1) {
      throw new BadInputException(
          "%s: say which column holds the readings, with --value. %s"
              .formatted(table.name(), table.listColumns()));
    }
    return others[0];
  }

  boolean holdsTimeOrReadings(int column) {
    return IntStream.concat(IntStream.of(values), IntStream.of(time)).anyMatch(c -> c == column);
  }

  /** The quantities that {@code --angles} names, as the output calls them. */
  List<String> angles(Table table, List<String> typed) {
    List<String> angles = new ArrayList<>();
    for (String angle : typed) {
      int[] named = ColumnNames.matches(names, angle);
      int place = named.length == 1 ? named[0] : -1;
      if (place < 0) {
        int column = angle.matches("\\d+") ? table.column(angle) : table.find(angle).orElse(-1);
        place = IntStream.of(values).boxed().toList().indexOf(column);
      }
      if (place < 0) {
        throw new BadInputException("--angles " + Quoting.quote(angle) + " is not one of --value");
      }
      angles.add(names.get(perNode ? 0 : place));
    }
    return angles.stream().distinct().toList();
  }
}
