package starling.table;

import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import starling.input.BadInputException;
import starling.input.Quoting;

/**
 * Reads the numbers of one column. Whether 1,234 is about one or about a thousand may show only in
 * a later row, so every row is first {@link #observe observed}, then the matter is {@link #settle
 * settled}, and only then are cells read.
 */
public final class NumberColumn {
  private static final int LISTED_COLUMNS = 10;

  private final Table table;
  private final int column;
  private final Set<DecimalMark> shown = EnumSet.noneOf(DecimalMark.class);
  private DecimalMark mark = DecimalMark.POINT;
  private String unit = "";
  private @Nullable Row doubtfulPoint;
  private @Nullable Row doubtfulComma;
  private @Nullable Row firstWord;
  private @Nullable Row otherUnit;
  private boolean hundreds;
  private long numbers;
  private long words;

  public NumberColumn(Table table, int column) {
    this.table = table;
    this.column = column;
  }

  /** Takes note of how this row writes its number. */
  public void observe(Row row) {
    String cell = row.cell(column);
    Numeral numeral = Numeral.of(cell);
    if (numeral == null) {
      if (!Cells.isMissing(cell) && words++ == 0) {
        firstWord = row;
      }
      return;
    }
    numbers++;
    if (!numeral.unit().isEmpty()) {
      if (unit.isEmpty()) {
        unit = numeral.unit();
      } else if (otherUnit == null && !unit.equalsIgnoreCase(numeral.unit())) {
        otherUnit = row;
      }
    }
    if (numeral.shown() != null) {
      shown.add(numeral.shown());
    } else if (!numeral.doubtful()) {
      hundreds |= cell.length() == 3 && cell.charAt(0) >= '1' && cell.charAt(0) <= '9';
    } else if (cell.indexOf(',') >= 0) {
      doubtfulComma = doubtfulComma == null ? row : doubtfulComma;
    } else if (doubtfulPoint == null) {
      doubtfulPoint = row;
    }
  }

  /**
   * Decides the decimal mark, or refuses a column that is ambiguous or mostly words.
   *
   * @param stated the mark, if the user gave it
   * @param fix the sentence that tells the user how to settle a doubt
   */
  public void settle(@Nullable DecimalMark stated, String fix, Consumer<String> notes) {
    String prefix = table.name() + ": column " + Quoting.quote(table.header().get(column));
    if (otherUnit != null) {
      throw refusal(
          otherUnit, "is not in " + unit + " like the rows above. Use one unit throughout.");
    } else if (firstWord != null && words > numbers) {
      throw refusal(firstWord, "is not a number, nor is most of this column." + columnsOfNumbers());
    } else if (firstWord != null) {
      notes.accept(
          "%s: %d not a number and taken as missing, the first on line %d: %s"
              .formatted(prefix, words, firstWord.line(), Quoting.quote(firstWord.cell(column))));
    }
    mark = stated != null ? stated : infer(fix);
    if (mark == DecimalMark.COMMA && (isDoubtful() || shown.contains(mark))) {
      notes.accept(prefix + " has decimal commas");
    } else if (doubtfulComma != null) {
      notes.accept(prefix + " has commas between thousands");
    }
  }

  /** Whether any cell could be read in two ways, so that the decimal mark matters. */
  public boolean isDoubtful() {
    return doubtfulComma != null || doubtfulPoint != null;
  }

  private String columnsOfNumbers() {
    String others =
        IntStream.range(0, table.header().size())
            .filter(other -> other != column && table.holdsNumbers(other))
            .limit(LISTED_COLUMNS)
            .mapToObj(other -> Quoting.quote(table.reference(other)))
            .collect(Collectors.joining(", "));
    return others.isEmpty() ? "" : " There are numbers in " + others + ".";
  }

  private DecimalMark infer(String fix) {
    Row doubt = doubtfulComma != null ? doubtfulComma : doubtfulPoint;
    if (shown.size() == 1) {
      return shown.iterator().next();
    } else if (doubt == null) {
      return DecimalMark.POINT;
    }
    if (shown.isEmpty()) {
      Set<DecimalMark> elsewhere = shownByOtherColumns();
      boolean continental = table.hasSemicolons() || elsewhere.contains(DecimalMark.COMMA);
      // 998 beside 1.002 suggests thousands, in a file that may group them with points.
      if (doubtfulComma == null && !(continental && hundreds)) {
        if (!elsewhere.equals(Set.of(DecimalMark.COMMA)) || !table.hasSemicolons()) {
          return DecimalMark.POINT;
        }
      }
      if (elsewhere.size() == 1) {
        return elsewhere.iterator().next();
      } else if (doubtfulPoint == null && continental && !hundreds) {
        return DecimalMark.COMMA;
      }
    }
    throw refusal(doubt, "may have decimals or grouped thousands. " + fix);
  }

  private Set<DecimalMark> shownByOtherColumns() {
    Set<DecimalMark> marks = EnumSet.noneOf(DecimalMark.class);
    for (Row row : table.firstRows()) {
      for (String cell : row.cells) {
        Numeral numeral = Numeral.of(cell);
        if (numeral != null && numeral.shown() != null) {
          marks.add(numeral.shown());
        }
      }
    }
    return marks;
  }

  /** The row's number in the form that {@link Double#parseDouble} reads, or null if it has none. */
  public @Nullable String plain(Row row) {
    return plain(row.cell(column));
  }

  /** The same for any text written the way this column is. */
  public @Nullable String plain(String cell) {
    Numeral numeral = Numeral.of(cell);
    return numeral == null ? null : numeral.plain(mark);
  }

  /** The unit written in the cells or else in the header; empty if there is none. */
  public String unit() {
    return unit.isEmpty() ? ColumnNames.unit(table.header().get(column)) : unit;
  }

  private BadInputException refusal(Row row, String problem) {
    return new BadInputException(
        "%s line %d, column %s: %s %s"
            .formatted(
                table.name(),
                row.line(),
                Quoting.quote(table.header().get(column)),
                Quoting.quote(row.cell(column)),
                problem));
  }
}
