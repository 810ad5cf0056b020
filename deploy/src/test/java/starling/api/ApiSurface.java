package starling.api;

import static javax.lang.model.element.Modifier.ABSTRACT;
import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PROTECTED;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.SEALED;
import static javax.lang.model.element.Modifier.STATIC;

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import javax.tools.ToolProvider;

/** What the compiler of a user's program sees of Starling's classes on some class path. */
public final class ApiSurface {
  private static final String INTERNAL = "org.jetbrains.annotations.ApiStatus.Internal";
  private static final List<String> MODULES =
      List.of("sensor-drivers", "radio", "node-runtime", "deploy");

  private final Elements elements;
  private final Types types;

  ApiSurface(String classPath) {
    List<String> options = List.of("-proc:none", "-cp", classPath);
    JavacTask task =
        (JavacTask)
            ToolProvider.getSystemJavaCompiler().getTask(null, null, null, options, null, null);
    elements = task.getElements();
    types = task.getTypes();
  }

  /** Prints what a released jar has of the promised types. Run it at the top of a checkout. */
  public static void main(String[] args) throws IOException {
    ApiSurface today = new ApiSurface(System.getProperty("java.class.path"));
    new ApiSurface(args[0])
        .signatures(today.promisedSources(Path.of("")).keySet())
        .forEach(System.out::println);
  }

  /** The source of each public top-level type that is not marked as internal, by name. */
  Map<String, Path> promisedSources(Path checkout) throws IOException {
    Map<String, Path> sources = new TreeMap<>();
    for (String module : MODULES) {
      Path root = checkout.resolve(module).resolve("src/main/java");
      try (Stream<Path> files = Files.walk(root)) {
        for (Path file : files.filter(path -> path.toString().endsWith(".java")).toList()) {
          String name = root.relativize(file).toString().replace(".java", "").replace('/', '.');
          if (isPromised(name)) {
            sources.put(name, file);
          }
        }
      }
    }
    return sources;
  }

  boolean isPromised(String name) {
    TypeElement type = elements.getTypeElement(name);
    return type != null && isPromised(type);
  }

  /** Whether users can reach it, and nothing around it is marked as internal. */
  static boolean isPromised(Element element) {
    boolean marked =
        element.getAnnotationMirrors().stream()
            .anyMatch(annotation -> annotation.getAnnotationType().toString().equals(INTERNAL));
    if (marked || element.getKind() == ElementKind.PACKAGE) {
      return !marked;
    }
    Element owner = element.getEnclosingElement();
    boolean reachable =
        element.getModifiers().contains(PUBLIC)
            || (element.getModifiers().contains(PROTECTED) && isExtensible(owner));
    return reachable && isPromised(owner);
  }

  private static boolean isExtensible(Element type) {
    return type.getKind() != ElementKind.ENUM
        && !type.getModifiers().contains(FINAL)
        && !type.getModifiers().contains(SEALED);
  }

  /**
   * A line for each thing that a program may rely on in some types, inherited members included. A
   * change that can break a program takes a line away, or adds one that says "must implement".
   */
  SortedSet<String> signatures(Iterable<String> names) {
    SortedSet<String> lines = new TreeSet<>();
    for (String name : names) {
      if (isPromised(name)) {
        describe(elements.getTypeElement(name), lines);
      }
    }
    return lines;
  }

  private void describe(TypeElement type, SortedSet<String> lines) {
    List<String> facts = new ArrayList<>();
    facts.add("is " + type.getKind() + typeParameters(type.getTypeParameters()));
    if (isExtensible(type)) {
      facts.add("can be extended");
    }
    if (type.getKind().isClass() && !type.getModifiers().contains(ABSTRACT)) {
      facts.add("is concrete");
    }
    addSupertypes(type.asType(), facts);
    List<? extends Element> members = elements.getAllMembers(type);
    for (Element member : members) {
      if (member instanceof TypeElement nested) {
        if (nested.getEnclosingElement().equals(type) && isPromised(nested)) {
          describe(nested, lines);
        }
      } else if (member.getEnclosingElement().toString().startsWith("starling.")) {
        describeMember(type, member, members, facts);
      }
    }
    facts.forEach(fact -> lines.add(type + ": " + fact));
  }

  private void addSupertypes(TypeMirror type, List<String> facts) {
    for (TypeMirror parent : types.directSupertypes(type)) {
      if (!parent.toString().startsWith("java.lang.")
          || parent.toString().equals("java.lang.AutoCloseable")) {
        facts.add("is a " + plain(parent));
      }
      addSupertypes(parent, facts);
    }
  }

  private void describeMember(
      TypeElement type, Element member, List<? extends Element> members, List<String> facts) {
    String text = (member.getModifiers().contains(STATIC) ? "static " : "") + signature(member);
    if (member instanceof ExecutableElement method
        && method.getModifiers().contains(ABSTRACT)
        && isExtensible(type)
        && ElementFilter.methodsIn(members).stream()
            .noneMatch(other -> elements.overrides(other, method, type))) {
      facts.add("must implement " + text);
    }
    if (isPromised(member)) {
      boolean overridable =
          member.getKind() == ElementKind.METHOD
              && isExtensible(type)
              && !member.getModifiers().contains(FINAL)
              && !member.getModifiers().contains(STATIC);
      facts.add((member.getModifiers().contains(PUBLIC) ? "public " : "protected ") + text);
      if (overridable) {
        facts.add("can override " + text);
      }
    }
  }

  private static String signature(Element member) {
    if (member instanceof ExecutableElement method) {
      return typeParameters(method.getTypeParameters())
          + plain(method.getReturnType())
          + " "
          + method.getSimpleName()
          + method.getParameters().stream()
              .map(parameter -> plain(parameter.asType()))
              .collect(Collectors.joining(", ", "(", method.isVarArgs() ? "...)" : ")"))
          + (method.getThrownTypes().isEmpty() ? "" : " throws " + method.getThrownTypes());
    }
    // A constant is copied into the programs that use it, so its value is promised too.
    Object constant = ((VariableElement) member).getConstantValue();
    return plain(member.asType())
        + " "
        + member.getSimpleName()
        + (constant == null || constant instanceof String ? "" : " = " + constant);
  }

  private static String typeParameters(List<? extends TypeParameterElement> parameters) {
    return parameters.stream()
        .map(parameter -> "<" + parameter + " extends " + parameter.getBounds() + "> ")
        .collect(Collectors.joining());
  }

  /** Only some compilers show the annotations on a type that they read from a class file. */
  private static String plain(TypeMirror type) {
    return type.toString().replaceAll("@[\\w.]+ ", "");
  }
}
