package starling.table;

import java.util.regex.Pattern;

/** Writes users' text into CSV so that it stays text. */
public final class CsvCells {
  private static final Pattern NUMBER = Pattern.compile("[-+]?\\d+(\\.\\d+)?");
  private static final Pattern FORMULA = Pattern.compile("^(\\s*[-=+@]|[\t\r])");
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\t\r\n]|^[ #]| $");

  private CsvCells() {}

  /** One cell: quoted where needed, with an apostrophe before what a spreadsheet would run. */
  public static String text(String text) {
    boolean formula = FORMULA.matcher(text).find() && !NUMBER.matcher(text).matches();
    String cell = formula ? "'" + text : text;
    return NEEDS_QUOTES.matcher(cell).find() ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
  }
}
