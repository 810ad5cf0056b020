package starling.provision;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.provision.Shell.assertHas;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Cli;
import starling.testkit.Needs;
import starling.testkit.Sweep;

/** The licences in the jar, the shell scripts, and the filter as somebody else's dependency. */
class ShippedFilesIT {
  private static final Path DEPLOY = Needs.CHECKOUT.resolve("deploy");
  private static final Path REPOSITORY = Path.of(System.getProperty("localRepository"));

  @Test
  void everyLibraryInTheJarIsListedAndKeepsItsLicenceFiles() throws IOException {
    int libraries = 0;
    try (ZipFile shipped = new ZipFile(DEPLOY.resolve("target/starling.jar").toFile())) {
      String list = text(shipped, "META-INF/THIRD-PARTY.txt");
      for (String each : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
        Path jar = Path.of(each);
        if (!jar.startsWith(REPOSITORY)) {
          continue;
        }
        try (ZipFile library = new ZipFile(each)) {
          List<String> names = library.stream().map(ZipEntry::getName).toList();
          if (names.stream().anyMatch(n -> n.endsWith(".class") && shipped.getEntry(n) != null)) {
            libraries++;
            Path artifact = REPOSITORY.relativize(jar).getParent().getParent();
            String group = artifact.getParent().toString().replace(File.separatorChar, '.');
            assertHas(list, group + ":" + artifact.getFileName());
            for (String name : names) {
              if (name.matches("(?i)(META-INF/)?(licen[sc]e|notice|about)[^/]*")) {
                assertTrue(text(shipped, name).contains(text(library, name)), jar + " " + name);
              }
            }
          }
        }
      }
    }
    assertTrue(libraries >= 15, libraries + " libraries were found");
  }

  private static String text(ZipFile zip, String name) throws IOException {
    return new String(zip.getInputStream(zip.getEntry(name)).readAllBytes(), ISO_8859_1);
  }

  @Test
  void theScriptsPassShellcheck() throws IOException {
    String scripts =
        "starling debian/starling debian/run-node debian/control/p* src/test/sh/* examples/sources/*.sh"
            + " src/main/resources/starling/provision/*.sh";
    Shell.ok(DEPLOY, "sh", "-c", "$0 -x -P SCRIPTDIR " + scripts, Needs.program("shellcheck"));
  }

  /** Maven builds the example against a repository like the one that `mvn install` leaves. */
  @Test
  void theLibraryExampleBuildsWithMavenAndRunsOnTheOneJar(@TempDir Path folder) throws IOException {
    Path repository = repository(folder);
    String version = version(folder);
    String runtime = "starling-node-runtime";
    install(repository, "starling-parent", version, "pom.xml", "pom");
    install(repository, runtime, version, "node-runtime/pom.xml", "pom");
    String built = "node-runtime/target/" + runtime + "-" + version + ".jar";
    Path jar = install(repository, runtime, version, built, "jar");
    Shell.ok(folder, "cp", "-R", DEPLOY.resolve("examples/library"), "tank");

    Path project = folder.resolve("tank");
    Shell.ok(
        project, Needs.program("mvn"), "-B", "-o", "-Dmaven.repo.local=" + repository, "compile");
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    String printed = Shell.ok(project, java, "-cp", "target/classes:" + jar, "example.Tank");
    Scratch.deleteTree(repository);
    String[] last = printed.lines().reduce((earlier, later) -> later).orElseThrow().split(" +", -1);
    assertEquals(60, Double.parseDouble(last[3]), 0.5, "one reading's noise");
    assertEquals(-0.2, Double.parseDouble(last[7]), 0.05);
    assertHas(Files.readString(Needs.CHECKOUT.resolve("docs/library.md")), printed);
  }

  @Test
  void thePluginExampleBuildsWithMavenAndPassesTheCommonTests(@TempDir Path folder)
      throws IOException {
    Path repository = repository(folder);
    String version = version(folder);
    String drivers = "starling-sensor-drivers";
    install(repository, "starling-parent", version, "pom.xml", "pom");
    install(repository, drivers, version, "sensor-drivers/pom.xml", "pom");
    String built = "sensor-drivers/target/" + drivers + "-" + version;
    Path jar = install(repository, drivers, version, built + ".jar", "jar");
    Files.copy(
        Needs.CHECKOUT.resolve(built + "-tests.jar"),
        jar.resolveSibling(drivers + "-" + version + "-tests.jar"));
    Shell.ok(folder, "cp", "-R", ExamplePlugin.PROJECT, "aht20");
    String printed =
        Shell.ok(
            folder.resolve("aht20"),
            Needs.program("mvn"),
            "-B",
            "-o",
            "-Dmaven.repo.local=" + repository,
            "package");
    Scratch.deleteTree(repository);
    assertTrue(
        printed.matches("(?s).*Tests run: [2-9]\\d, Failures: 0, Errors: 0, Skipped: 0.*"),
        printed);
    assertTrue(Files.exists(folder.resolve("aht20/target/aht20-1.jar")));
  }

  /** A repository with all that this build has fetched, and nothing of Starling's. */
  private static Path repository(Path folder) throws IOException {
    Sweep.only("building an example with Maven");
    Path repository = Files.createDirectory(folder.resolve("repository"));
    try (Stream<Path> groups = Files.list(REPOSITORY)) {
      for (Path group : groups.filter(each -> !each.endsWith("starling")).toList()) {
        Files.createSymbolicLink(repository.resolve(group.getFileName()), group);
      }
    }
    return repository;
  }

  private static String version(Path folder) throws IOException {
    return Shell.ok(folder, Cli.process("--version").command().toArray())
        .strip()
        .substring("starling ".length());
  }

  private static Path install(
      Path repository, String artifact, String version, String source, String type)
      throws IOException {
    Path place =
        Files.createDirectories(repository.resolve("starling/" + artifact + "/" + version));
    return Files.copy(
        Needs.CHECKOUT.resolve(source), place.resolve(artifact + "-" + version + "." + type));
  }
}
