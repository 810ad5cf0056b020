package starling.settings;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;
import starling.input.BadInputException;
import starling.table.TextFiles;

/** A TOML file, with the command line's overrides laid over it. */
public final class Document {
  private static final String LEGACY =
      "is not UTF-8, and was read as Windows-1252; if that garbles it, save it as UTF-8";

  final Problems problems = new Problems();
  final Map<String, Path> files = new LinkedHashMap<>();
  boolean fromFile;
  private final Path folder;
  private final Section root;
  private final String text;
  private final List<String> assignments = new ArrayList<>();

  private Document(String name, Path folder, String text) {
    this.text = text;
    this.folder = folder;
    root = new Section(this, "", new Origin(name, 0));
  }

  /** Reads a file, throwing {@link BadInputException} if it is not TOML. */
  public static Document read(Path file) {
    Path parent = file.getParent();
    boolean[] legacy = {false};
    String text = TextFiles.read(file, () -> legacy[0] = true);
    if (text.isBlank()) {
      throw new BadInputException(file + " is empty; `starling init` writes a file to start from");
    }
    try {
      Document document = parse(file.toString(), parent == null ? Path.of("") : parent, text);
      document.fromFile = true;
      if (legacy[0]) {
        document.problems.warning(new Origin(file.toString(), 0), LEGACY);
      }
      return document;
    } catch (BadInputException e) {
      throw legacy[0] ? new BadInputException(file + ": " + LEGACY + "\n" + e.getMessage()) : e;
    }
  }

  /**
   * Parses text, throwing {@link BadInputException} if it is not TOML.
   *
   * @param name what messages call it
   * @param folder what its paths are relative to
   */
  public static Document parse(String name, Path folder, String text) {
    Document document = new Document(name, folder, text);
    TomlParseResult parsed = parseToml(name, text);
    List<String> lines = text.lines().toList();
    for (TomlParseError error : parsed.errors()) {
      int line = error.position().line();
      String written = line <= lines.size() ? lines.get(line - 1).strip() : "";
      document.problems.error(new Origin(name, line), error.getMessage() + hint(written));
    }
    document.problems.throwIfAny();
    fill(document.root, parsed, new Origin(name, 1));
    return document;
  }

  private static TomlParseResult parseToml(String name, String text) {
    try {
      return Toml.parse(TomlText.prepare(name, text));
    } catch (StackOverflowError e) {
      // After a syntax error the parser may take for brackets what seemed to be inside a string.
      throw new BadInputException(name + ": brackets are nested too deeply");
    }
  }

  private static String hint(String line) {
    if (line.startsWith("```")) {
      return "; delete this line, which was copied from around the example";
    }
    if (line.matches(".*[\u201C\u201D\u2018\u2019].*")) {
      return "; the line has curly quotes, so retype them as plain \"";
    }
    if (line.matches(".*\"[^\"]*\\\\[^\"]*\".*")) {
      return "; in a path, write / for each \\";
    }
    if (line.matches("[^=#]+=\\s*-?\\d+,\\d+\\s*(#.*)?")) {
      return "; write the number with a decimal point";
    }
    if (line.matches("[^=#]+=\\s*[\\w./:-]*[A-Za-z][\\w./: -]*(#.*)?")) {
      return "; text goes in quotes, and true and false in lower case";
    }
    return "";
  }

  private static void fill(Section section, TomlTable table, Origin parent) {
    for (String key : table.keySet()) {
      List<String> path = List.of(key);
      Origin origin = at(parent, table.inputPositionOf(path));
      Object value = table.get(path);
      if (value != null) {
        section.entries.put(key, new Section.Entry(convert(section, key, value, origin), origin));
      }
    }
  }

  private static Object convert(Section parent, String key, Object value, Origin origin) {
    if (value instanceof TomlTable table) {
      Section section = parent.child(key, origin);
      fill(section, table, origin);
      return section;
    }
    if (value instanceof TomlArray array) {
      List<Object> items = new ArrayList<>();
      for (int i = 0; i < array.size(); i++) {
        items.add(convert(parent, key, array.get(i), at(origin, array.inputPositionOf(i))));
      }
      return items;
    }
    return value;
  }

  private static Origin at(Origin parent, @Nullable TomlPosition position) {
    return position == null || parent.line() == 0
        ? parent
        : new Origin(parent.source(), position.line());
  }

  /** The files that the settings read so far have named, by their names as written. */
  public Map<String, Path> files() {
    return Collections.unmodifiableMap(files);
  }

  /** The top-level table. */
  public Section root() {
    return root;
  }

  /** The text and the overrides so far, from which the document can be made again. */
  public Source source() {
    return new Source(text, List.copyOf(assignments));
  }

  Path folder() {
    return folder;
  }

  /**
   * Applies {@code table.key=value}. A value that is not TOML is a string. Among {@code [[tables]]}
   * a number picks the one with that {@code id}, or else at that place from 1; without one, all are
   * set.
   */
  public void set(String assignment) {
    assignments.add(assignment);
    Origin origin = new Origin("--set " + assignment, 0);
    int equals = assignment.indexOf('=');
    List<String> path =
        Arrays.stream(assignment.substring(0, Math.max(equals, 0)).split("\\.", -1))
            .map(String::strip)
            .toList();
    if (path.size() < 2 || path.contains("")) {
      problems.error(origin, "write table.key=value, such as estimator.horizon=30");
      return;
    }
    set(root, path, parseValue(origin, assignment.substring(equals + 1).strip()), origin);
  }

  /** Sets, as {@link #set} would, every value below those of a table's keys that are wanted. */
  public void overlay(Section layer, Predicate<String> wanted) {
    layer.entries.forEach(
        (key, entry) -> {
          if (wanted.test(key)) {
            overlay(List.of(key), entry);
          }
        });
  }

  private void overlay(List<String> path, Section.Entry entry) {
    if (entry.value() instanceof Section inner) {
      inner.entries.forEach(
          (key, below) -> overlay(Stream.concat(path.stream(), Stream.of(key)).toList(), below));
    } else {
      set(root, path, entry.value(), entry.origin());
    }
  }

  private static Object parseValue(Origin origin, String text) {
    TomlParseResult parsed = parseToml(origin.source(), "value = " + text);
    Object value = parsed.hasErrors() ? null : parsed.get("value");
    if (value != null) {
      return value;
    }
    // A shell strips the quotes from ["x", "y"].
    if (text.startsWith("[") && text.endsWith("]")) {
      return Arrays.stream(text.substring(1, text.length() - 1).split(",", -1))
          .map(String::strip)
          .toList();
    }
    return text;
  }

  private void set(Section section, List<String> path, Object value, Origin origin) {
    String key = path.get(0);
    if (path.size() == 1) {
      section.entries.put(key, new Section.Entry(convert(section, key, value, origin), origin));
      return;
    }
    Object present =
        section
            .entries
            .computeIfAbsent(key, absent -> new Section.Entry(section.child(key, origin), origin))
            .value();
    List<String> rest = path.subList(1, path.size());
    if (present instanceof Section inner) {
      set(inner, rest, value, origin);
    } else if (present instanceof List<?> list
        && !list.isEmpty()
        && list.get(0) instanceof Section) {
      setAmong(section.tables(key), key, rest, value, origin);
    } else {
      problems.error(origin, key + " is not a table");
    }
  }

  private void setAmong(
      List<Section> tables, String key, List<String> path, Object value, Origin origin) {
    if (path.size() == 1 || !path.get(0).matches("\\d{1,9}")) {
      tables.forEach(table -> set(table, path, value, origin));
      return;
    }
    Long wanted = Long.valueOf(path.get(0));
    for (int i = 0; i < tables.size(); i++) {
      Section.Entry id = tables.get(i).entries.get("id");
      if (wanted.equals(id == null ? Long.valueOf(i + 1L) : id.value())) {
        set(tables.get(i), path.subList(1, path.size()), value, origin);
        return;
      }
    }
    problems.error(origin, "there is no " + key + " " + wanted);
  }

  /**
   * Ends the reading: reports the keys that nobody asked for, and throws {@link BadInputException}
   * with every mistake if there is any.
   *
   * @return the warnings
   */
  public List<String> finish() {
    root.reportUnasked();
    problems.throwIfAny();
    return problems.warnings();
  }
}
