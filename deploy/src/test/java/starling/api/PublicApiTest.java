package starling.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.lang.model.element.Element;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.testkit.Needs;

/** Holds the line between promised and internal types, and the promises of the last release. */
class PublicApiTest {
  private static final String CLASS_PATH = System.getProperty("java.class.path");
  private static final Path DRIVER_TESTS = Needs.CHECKOUT.resolve("sensor-drivers/src/test/java");
  private static final Pattern TYPE_NAME = Pattern.compile("starling(\\.\\w+)+");
  private static final JavaCompiler JAVAC = ToolProvider.getSystemJavaCompiler();
  private static ApiSurface surface;
  private static Map<String, Path> sources;
  private static Set<String> signatures;

  @BeforeAll
  static void readClasses() throws IOException {
    surface = new ApiSurface(CLASS_PATH);
    sources = surface.promisedSources(Needs.CHECKOUT);
    signatures = surface.signatures(sources.keySet());
  }

  @Test
  void eachPublicTypeIsPromisedOrInternal() throws IOException {
    List<String> neither = new ArrayList<>();
    for (Map.Entry<String, Path> source : sources.entrySet()) {
      if (!Files.readString(source.getValue()).contains("\n * @since ")) {
        neither.add(source.getKey());
      }
    }
    assertEquals(List.of(), neither, "mark these @ApiStatus.Internal, or promise them by @since");
  }

  @Test
  void noPromisedSignatureNamesAnInternalType() {
    List<String> leaks =
        signatures.stream()
            .filter(
                line ->
                    !TYPE_NAME
                        .matcher(line)
                        .results()
                        .map(MatchResult::group)
                        .allMatch(surface::isPromised))
            .toList();
    assertEquals(List.of(), leaks);
  }

  @Test
  void nothingThatWasReleasedIsBroken() throws IOException {
    List<String> released = Files.readAllLines(Path.of("src/test/resources/api/released.txt"));
    assertTrue(released.contains("starling.filter.UfirFilter: public void advance()"));
    assertEquals(List.of(), breaks(released, signatures));
  }

  private static List<String> breaks(Collection<String> released, Collection<String> now) {
    List<String> breaks = new ArrayList<>();
    for (String line : released) {
      if (!now.contains(line) && !line.contains(": must implement ")) {
        breaks.add("no longer true: " + line);
      }
    }
    for (String line : now) {
      String type = line.substring(0, line.indexOf(':'));
      if (line.contains(": must implement ")
          && released.contains(type + ": can be extended")
          && !released.contains(line)) {
        breaks.add("new: " + line);
      }
    }
    return breaks;
  }

  @Test
  void plantedBreaksAreFound(@TempDir Path folder) throws IOException {
    String source =
        """
        package starling;
        public abstract class Port {
          public static final int LIMIT = 32;
          public void kept() {}
          public void retyped(int value) {}
          public void throwing() {}
          public void frozen() {}
          public void hidden() {}
          /* added */
        }""";
    Set<String> before = compiled(folder, source);
    String after =
        source
            .replace("32", "16")
            .replace("(int", "(long")
            .replace("throwing()", "throwing() throws Exception")
            .replace("void frozen", "final void frozen")
            .replace("public void hidden", "void hidden")
            .replace("/* added */", "public abstract void demanded(); public void offered() {}");
    String found = breaks(before, compiled(folder, after)).toString();
    for (String name : List.of("LIMIT", "retyped", "throwing", "frozen", "hidden", "demanded")) {
      assertTrue(found.contains(name), name + " is not in " + found);
    }
    assertTrue(!found.contains("kept") && !found.contains("offered"), found);
  }

  private static Set<String> compiled(Path folder, String source) throws IOException {
    String file = Files.writeString(folder.resolve("Port.java"), source).toString();
    String out = folder.toString();
    assertEquals(0, JAVAC.run(null, null, null, "-proc:none", "-cp", out, "-d", out, file));
    return new ApiSurface(out).signatures(List.of("starling.Port"));
  }

  @Test
  void promisedJavadocPassesDoclint() throws IOException {
    DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
    List<String> options =
        List.of("-proc:none", "-Xdoclint:all/protected", "-Xmaxwarns", "1000", "-cp", CLASS_PATH);
    List<String> faults = new ArrayList<>();
    try (StandardJavaFileManager files = JAVAC.getStandardFileManager(null, null, UTF_8)) {
      List<Path> promised = new ArrayList<>(sources.values());
      // It ships in the test jar, which is not on this class path.
      promised.add(DRIVER_TESTS.resolve("starling/sensor/ChipContract.java"));
      files.setLocationFromPaths(StandardLocation.SOURCE_PATH, List.of(DRIVER_TESTS));
      Iterable<? extends JavaFileObject> units = files.getJavaFileObjectsFromPaths(promised);
      JavacTask task = (JavacTask) JAVAC.getTask(null, files, found, options, null, units);
      Iterable<? extends CompilationUnitTree> trees = task.parse();
      task.analyze();
      for (Diagnostic<? extends JavaFileObject> fault : found.getDiagnostics()) {
        if (fault.getSource() != null && !promised.contains(files.asPath(fault.getSource()))) {
          continue;
        }
        if (!isAboutInternalMember(fault, trees, Trees.instance(task))) {
          faults.add(fault.toString());
        }
      }
    }
    assertEquals("", String.join("\n", faults));
  }

  /** Doclint reports a missing comment or tag at the declaration that lacks it. */
  private static boolean isAboutInternalMember(
      Diagnostic<? extends JavaFileObject> fault,
      Iterable<? extends CompilationUnitTree> units,
      Trees trees) {
    List<Element> declared = new ArrayList<>();
    for (CompilationUnitTree unit : units) {
      if (unit.getSourceFile().equals(fault.getSource())) {
        new TreePathScanner<Void, Void>() {
          @Override
          public Void scan(Tree tree, Void unused) {
            if ((tree instanceof MethodTree
                    || tree instanceof VariableTree
                    || tree instanceof ClassTree)
                && trees.getSourcePositions().getStartPosition(unit, tree)
                    == fault.getStartPosition()) {
              declared.add(trees.getElement(new TreePath(getCurrentPath(), tree)));
            }
            return super.scan(tree, null);
          }
        }.scan(new TreePath(unit), null);
      }
    }
    return !declared.isEmpty() && !ApiSurface.isPromised(declared.get(0));
  }
}
