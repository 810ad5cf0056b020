package starling.provision;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import starling.input.BadInputException;
import starling.table.TextFiles;

/** Finds and checks what goes onto a node, while a mistake can still be told to somebody. */
public final class ProvisionInputs implements AutoCloseable {
  private static final Path INSTALLED_JAR = Path.of("/usr/share/starling/starling.jar");
  private static final String DEBIAN_MAGIC = "!<arch>\ndebian-binary";
  private static final int OLDEST_JAVA = 17;

  private final Scratch scratch;

  /** Supplies that last until this is closed. */
  public ProvisionInputs() throws IOException {
    scratch = new Scratch();
  }

  /** The given package; or else the one built beside this jar; or else the installed one. */
  public Path debianPackage(@Nullable Path given) throws IOException {
    if (given != null) {
      if (!start(given, DEBIAN_MAGIC.length()).equals(DEBIAN_MAGIC)) {
        throw new BadInputException(given + " is not a Debian package");
      }
      return given;
    }
    Path jar = ownJar();
    if (jar.equals(INSTALLED_JAR)) {
      Disk.unpack(scratch.folder, "repack.sh");
      Tool.check(scratch.folder, "sh", "repack.sh", "starling.deb");
      return scratch.folder.resolve("starling.deb");
    }
    String version = ProvisionInputs.class.getPackage().getImplementationVersion();
    Path built = jar.resolveSibling("starling_" + version + "_all.deb");
    if (!Files.exists(built)) {
      throw new BadInputException(
          "there is no package to install; build it with `mvn package`, or name one with --package");
    }
    return built;
  }

  private static Path ownJar() {
    try {
      return Path.of(
          ProvisionInputs.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException("the class path is made of files", e);
    }
  }

  /** Checks a .tar.gz that should hold one folder with a Java runtime for Linux. */
  public Path java(Path archive, Consumer<String> notes) throws IOException {
    BadInputException wrong =
        new BadInputException(
            archive + " must be a whole .tar.gz of one folder that holds bin/java and release");
    if (!start(archive, 2).equals("\u001f\u008b")) {
      throw wrong;
    }
    String path = archive.toAbsolutePath().toString();
    Tool listing = Tool.run(scratch.folder, "tar", "-tzf", path);
    List<String> names = listing.output().lines().toList();
    String top =
        names.stream()
            .filter(name -> name.matches("[^/]+/bin/java"))
            .map(name -> name.substring(0, name.indexOf('/')))
            .findFirst()
            .orElseThrow(() -> wrong);
    if (listing.status() != 0 || !names.contains(top + "/release")) {
      throw wrong;
    }
    String release = Tool.check(scratch.folder, "tar", "-xzOf", path, "--", top + "/release");
    String version = field(release, "JAVA_VERSION", "\\d{1,4}");
    if (version.isEmpty() || Integer.parseInt(version) < OLDEST_JAVA) {
      throw new BadInputException(archive + " is not Java " + OLDEST_JAVA + " or later");
    }
    String system = field(release, "OS_NAME", "\\w+") + " " + field(release, "OS_ARCH", "\\w+");
    if (!system.matches("(Linux)? (aarch64|arm\\w*)?")) {
      notes.accept(archive + " is for " + system + "; a Pi needs Linux aarch64, or arm if 32-bit");
    }
    return archive;
  }

  private static String field(String release, String name, String form) {
    Matcher found = Pattern.compile("(?m)^" + name + "=\"(" + form + ")").matcher(release);
    return found.find() ? found.group(1) : "";
  }

  /** A text in which a guess at a legacy code page could spoil a name or a password. */
  public static String exactText(Path file) {
    return TextFiles.read(
        file,
        () -> {
          throw new BadInputException(file.getFileName() + " is not UTF-8; save it as that");
        });
  }

  /** The public keys in a file, as authorized_keys. */
  public static String sshKeys(Path file) {
    List<String> keys =
        TextFiles.read(file)
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("#"))
            .toList();
    String form = "(.* )?(ssh|ecdsa|sk)-\\S+ AAAA[A-Za-z0-9+/=]+( .*)?";
    if (keys.isEmpty() || !keys.stream().allMatch(key -> key.matches(form))) {
      throw new BadInputException(
          file + " must hold OpenSSH public keys, one a line, as id_ed25519.pub does");
    }
    return String.join("\n", keys) + "\n";
  }

  private static String start(Path file, int bytes) {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(bytes), ISO_8859_1);
    } catch (IOException e) {
      throw TextFiles.unreadable(file, file.toString(), e);
    }
  }

  @Override
  public void close() throws IOException {
    scratch.close();
  }
}
