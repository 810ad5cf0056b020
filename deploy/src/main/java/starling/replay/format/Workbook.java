package starling.replay.format;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import starling.input.BadInputException;
import starling.input.FileLimits;
import starling.input.Quoting;
import starling.table.Cells;
import starling.table.ColumnNames;

/** One sheet of an .xlsx workbook. Its row numbers become line numbers. */
final class Workbook implements LogFormat {
  private static final int LISTED_SHEETS = 20;

  private final @Nullable String sheetName;
  private final List<String> wanted;
  private String chosen = "";

  /** Without a {@code sheetName}, it reads the first sheet that has the {@code wanted} columns. */
  Workbook(@Nullable String sheetName, List<String> wanted) {
    this.sheetName = sheetName;
    this.wanted = wanted;
  }

  @Override
  public String description() {
    return "sheet " + Quoting.quote(chosen) + " of a workbook";
  }

  @Override
  public List<String> copy(LogFile file, CsvCopy out, Consumer<String> notes) {
    boolean styled = WorkbookLimits.check(file.path(), file.name());
    try (ReadableWorkbook book =
        new ReadableWorkbook(file.path().toFile(), new ReadingOptions(styled, true))) {
      Sheet sheet = choose(book, file.name(), notes);
      chosen = sheet.getName();
      try (Stream<Row> rows = sheet.openStream()) {
        for (Iterator<Row> each = rows.iterator(); each.hasNext(); ) {
          Row row = each.next();
          out.row(row.getRowNum(), cells(row, book));
        }
      }
    } catch (BadInputException | UncheckedIOException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The library reports damage with whichever exception it runs into.
      throw WorkbookLimits.damaged(file.name(), e);
    }
    return List.of();
  }

  private Sheet choose(ReadableWorkbook book, String name, Consumer<String> notes)
      throws IOException {
    List<Sheet> all = book.getSheets().toList();
    if (sheetName != null) {
      return all.stream()
          .filter(
              sheet -> Cells.composed(sheet.getName()).equalsIgnoreCase(Cells.composed(sheetName)))
          .findFirst()
          .orElseThrow(
              () ->
                  new BadInputException(
                      "%s has no sheet %s. Its sheets are %s."
                          .formatted(name, Quoting.quote(sheetName), list(all))));
    }
    List<Sheet> best = new ArrayList<>();
    int bestFit = 0;
    for (Sheet sheet : all) {
      int fit = sheet.getVisibility() == SheetVisibility.VISIBLE ? fit(sheet, book) : 0;
      if (fit > bestFit) {
        bestFit = fit;
        best.clear();
      }
      if (fit == bestFit) {
        best.add(sheet);
      }
    }
    if (best.size() > 1 && bestFit > 0) {
      notes.accept(
          "%s: sheets %s could each be the log; the first is read, and --sheet picks another"
              .formatted(name, list(best)));
    }
    return best.get(0);
  }

  /** Higher for a sheet whose first rows hold wanted names, and then for one that holds a table. */
  private int fit(Sheet sheet, ReadableWorkbook book) throws IOException {
    long named = 0;
    int numeric = 0;
    int dated = 0;
    try (Stream<Row> rows = sheet.openStream()) {
      for (Iterator<Row> each = rows.limit(FileLimits.HEAD_LINES).iterator(); each.hasNext(); ) {
        List<String> cells = cells(each.next(), book);
        if (named < wanted.size() && cells.stream().noneMatch(Cells::isValue)) {
          named =
              Math.max(
                  named,
                  wanted.stream().filter(w -> ColumnNames.matches(cells, w).length > 0).count());
        }
        numeric += cells.stream().anyMatch(Cells::isNumber) ? 1 : 0;
        dated += cells.stream().filter(Cells::isValue).count() > 1 ? 1 : 0;
      }
    }
    return numeric == 0 ? 0 : 1 + (dated > 1 ? 1 : 0) + 2 * (int) named;
  }

  private static List<String> cells(Row row, ReadableWorkbook book) {
    List<String> cells = new ArrayList<>();
    row.forEach(cell -> cells.add(cell == null ? "" : WorkbookCells.text(cell, book.isDate1904())));
    // A row that was formatted as a whole may have thousands of empty cells.
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  private static String list(List<Sheet> sheets) {
    return sheets.stream()
        .limit(LISTED_SHEETS)
        .map(sheet -> Quoting.quote(sheet.getName()))
        .collect(Collectors.joining(", "));
  }
}
