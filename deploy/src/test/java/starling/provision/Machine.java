package starling.provision;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import starling.testkit.Needs;
import starling.testkit.Sweep;

/** The clean Debian root, booted with a real systemd in namespaces that reach only loopback. */
final class Machine implements AutoCloseable {
  static final Path HOME =
      Path.of(
          System.getenv()
              .getOrDefault(
                  "STARLING_CLEAN_ROOT", System.getenv("HOME") + "/.cache/starling/clean-root"));

  /** What the machine sees as /boot/firmware. */
  final Path boot;

  private final String layers;
  private final Path work;
  private Process process;
  private long init;

  private Machine(String layers, Path work) throws IOException {
    Sweep.only("booting a clean Debian root");
    Needs.that(Files.exists(HOME.resolve("java.tar.gz")), "the root of .ci/needs/clean-root.sh");
    Needs.root();
    this.layers = layers;
    this.work = work;
    boot = Files.createDirectories(work.resolve("bootfs"));
  }

  /** Debian's smallest system, with systemd and Java. */
  static Machine clean(Path work) throws IOException {
    return new Machine(HOME + "/java:" + HOME + "/root", work);
  }

  /** No Java, but sshd, sudo, NetworkManager and cloud-init, as Raspberry Pi OS has. */
  static Machine likePi(Path work) throws IOException {
    return new Machine(HOME + "/pi:" + HOME + "/root", work);
  }

  /** Adds to the disk before the first boot, by a script that runs at its top. */
  void add(String script) throws IOException {
    Shell.ok(Files.createDirectories(work.resolve("upper")), "sh", "-ec", "umask 022\n" + script);
  }

  /** Switches it on. In a container, systemd takes its own arguments as the kernel's. */
  private void start() throws IOException {
    List<String> command = new ArrayList<>();
    command.addAll(List.of("sh", "src/test/sh/boot.sh", layers, work.toString(), boot.toString()));
    if (Files.exists(boot.resolve("cmdline.txt"))) {
      for (String word : Files.readString(boot.resolve("cmdline.txt")).strip().split(" ", -1)) {
        if (word.startsWith("systemd.")) {
          command.add(word);
        }
      }
    }
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(work.resolve("console").toFile())
            .start();
  }

  private Optional<ProcessHandle> findInit() {
    return process
        .children()
        .flatMap(ProcessHandle::children)
        .filter(each -> each.info().command().orElse("").endsWith("/systemd"))
        .findFirst();
  }

  private ProcessHandle awaitInit() throws Exception {
    ProcessHandle[] found = {null};
    Shell.await(() -> (found[0] = findInit().orElse(null)) != null, this::console);
    return found[0];
  }

  void boot() throws Exception {
    start();
    init = awaitInit().pid();
    await("systemctl is-active basic.target");
  }

  /** Boots, and waits until the machine restarts itself, which ends a container. */
  void bootUntilItReboots() throws Exception {
    start();
    ProcessHandle systemd = awaitInit();
    init = systemd.pid();
    Shell.await(() -> !systemd.isAlive(), this::journal);
    pullThePlug();
  }

  /** A file, as seen from outside while the machine runs. */
  Path path(String absolute) {
    return Path.of("/proc/" + init + "/root" + absolute);
  }

  /** What to put before a command of this machine's host to give it the machine's loopback. */
  List<String> network() {
    return List.of("nsenter", "--target", Long.toString(init), "--net");
  }

  Tool run(String script) throws IOException {
    ProcessBuilder command =
        new ProcessBuilder(
            "nsenter", "-t", "" + init, "-m", "-p", "-n", "-u", "-i", "bash", "-ec", script);
    command.environment().clear();
    command.environment().put("PATH", "/usr/sbin:/usr/bin:/sbin:/bin");
    command.environment().put("DEBIAN_FRONTEND", "noninteractive");
    return Shell.run(command);
  }

  /** The output of a script that must succeed. */
  String sh(String script) throws IOException {
    Tool done = run(script);
    assertEquals(0, done.status(), () -> script + "\n" + done.output() + journal());
    return done.output().strip();
  }

  void await(String script) throws Exception {
    Shell.await(() -> run(script).status() == 0, () -> "in vain: " + script + "\n" + journal());
  }

  /** A property of starling.service. */
  String unit(String property) throws IOException {
    return sh("systemctl show --value --property " + property + " starling");
  }

  private String journal() {
    try {
      return run("journalctl --lines 60").output() + console();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String console() {
    try {
      return Files.readString(work.resolve("console"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** JUnit would delete the disk too, but with a warning for each of its links. */
  @Override
  public void close() throws IOException {
    pullThePlug();
    Scratch.deleteTree(work);
  }

  void pullThePlug() throws IOException {
    if (process != null) {
      process.getOutputStream().close();
      assertTrue(
          process.onExit().completeOnTimeout(null, 60, TimeUnit.SECONDS).join() != null,
          "the machine did not stop");
    }
  }
}
