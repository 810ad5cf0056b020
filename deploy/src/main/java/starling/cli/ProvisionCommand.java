package starling.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.Console;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import starling.config.Network;
import starling.config.NodeConfig;
import starling.input.BadInputException;
import starling.input.Durations;
import starling.provision.Card;
import starling.provision.HostNames;
import starling.provision.Image;
import starling.provision.NodeFiles;
import starling.provision.ProvisionInputs;
import starling.provision.Updater;

@Command(
    name = "provision",
    description = "Prepares Raspberry Pi OS cards or images, or updates running nodes over ssh.",
    footer = {
      "  starling provision network.toml --node 1 --boot /media/me/bootfs",
      "  starling provision network.toml --all --image raspios.img.xz --out cards",
      "  starling provision network.toml --all --update --ssh-user me"
    })
final class ProvisionCommand extends Subcommand {
  /** Longer than the unit's watchdog, so that a loop that hangs at once is caught. */
  private static final String DEFAULT_SETTLE = "45s";

  @Parameters(paramLabel = "FILE", description = "The network file.")
  private Path file = Path.of("");

  @Option(names = "--node", paramLabel = "ID", split = ",", description = "Which node, or nodes.")
  private List<Integer> chosen = new ArrayList<>();

  @Option(names = "--all", description = "Every node in the file.")
  private boolean all;

  @Option(
      names = "--boot",
      paramLabel = "DIR",
      description = "A card's mounted boot partition. For several nodes it asks for each card.")
  private @Nullable Path boot;

  @Option(
      names = "--image",
      paramLabel = "FILE",
      description = "A .img or .img.xz, of which each node gets a copy.")
  private @Nullable Path image;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the copies, or for one node a name that ends in .img.")
  private @Nullable Path output;

  @Option(names = "--update", description = "Updates running nodes, one at a time.")
  private boolean update;

  @Option(
      names = "--hostname",
      paramLabel = "NAME",
      description = "Such as pi-{id}. Default: the name in the node's address, or NETWORK-{id}.")
  private @Nullable String hostName;

  @Option(
      names = "--package",
      paramLabel = "FILE",
      description = "The .deb to install. Default: this version's.")
  private @Nullable Path debianPackage;

  @Mixin private CardOptions cardOptions = new CardOptions();

  @Option(names = "--ssh-user", paramLabel = "NAME", description = "Root, or one who may sudo.")
  private @Nullable String sshUser;

  @Option(
      names = "--ssh-host",
      paramLabel = "HOST",
      description = "May hold {id}. Default: the node's address, or its host name with .local.")
  private @Nullable String sshHost;

  @Option(
      names = "--sudo-password-file",
      paramLabel = "FILE",
      description = "Holds the password for sudo. Without it, one is asked for if a node wants it.")
  private @Nullable Path sudoPasswordFile;

  @Option(names = "--ssh-config", paramLabel = "FILE", description = "Instead of ~/.ssh/config.")
  private @Nullable Path sshConfig;

  @Option(
      names = "--settle",
      paramLabel = "TIME",
      description = "How long an updated node must stay up. Default: " + DEFAULT_SETTLE + ".")
  private @Nullable String settle;

  @Mixin private Overrides overrides = new Overrides();

  private final Set<String> said = new HashSet<>();
  private String sudoPassword = "";

  @Override
  public Integer call() throws IOException {
    checkFlags();
    NodeFiles files = new NodeFiles(file, overrides.assignments, this::note);
    Network network = files.network();
    List<Integer> ids =
        (all ? network.nodes().stream() : chosen.stream().distinct().map(network::node))
            .map(NodeConfig::id)
            .toList();
    HostNames names = new HostNames(network, hostName);
    try (ProvisionInputs supplies = new ProvisionInputs()) {
      Path debian = supplies.debianPackage(debianPackage);
      if (update) {
        long nanos = Durations.parseNanos(settle == null ? DEFAULT_SETTLE : settle);
        Updater updater =
            new Updater(files, debian, sshConfig, TimeUnit.NANOSECONDS.toSeconds(nanos));
        return update(updater, names, ids);
      }
      requireDistinct(ids, names::of, "--hostname");
      Card card = cardOptions.card(files, names, debian, supplies, this::note);
      if (boot != null) {
        writeCards(card, boot, ids);
      } else if (image != null && output != null) {
        writeImages(card, image, output, ids);
      }
      return ExitCode.OK;
    }
  }

  private void checkFlags() {
    require(all == chosen.isEmpty(), "say which nodes: either --node ID or --all");
    int targets = (boot != null ? 1 : 0) + (image != null ? 1 : 0) + (update ? 1 : 0);
    require(targets == 1, "say where to: one of --boot DIR, --image FILE and --update");
    require((image == null) == (output == null), "--image FILE and --out DIR go together");
    require(
        !update || !cardOptions.anyGiven(),
        "--update leaves Wi-Fi, Java and accounts alone; their flags are for --boot and --image");
    require(
        update || (sshUser == null && sshHost == null && sshConfig == null && settle == null),
        "--ssh-user, --ssh-host, --ssh-config and --settle are for --update");
    require(update || sudoPasswordFile == null, "--sudo-password-file is for --update");
    require(sshConfig == null || Files.exists(sshConfig), sshConfig + ": no such file");
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new BadInputException(otherwise);
    }
  }

  private static void requireDistinct(List<Integer> ids, IntFunction<String> name, String flag) {
    Set<String> seen = new HashSet<>();
    for (int id : ids) {
      require(
          seen.add(name.apply(id)),
          "two nodes would both be %s; give a %s with {id} in it".formatted(name.apply(id), flag));
    }
  }

  private void writeCards(Card card, Path pattern, List<Integer> ids) throws IOException {
    BufferedReader keyboard = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    Set<String> written = new HashSet<>();
    for (int i = 0; i < ids.size(); i++) {
      int id = ids.get(i);
      Path folder = Path.of(HostNames.fill(pattern.toString(), id));
      boolean swapped = i > 0 && folder.equals(pattern);
      while (swapped
          && (written.contains(Card.pendingHostName(folder))
              || !Files.exists(folder.resolve("cmdline.txt")))) {
        note("eject the card, mount node %d's at %s, and press Enter".formatted(id, folder));
        require(
            keyboard.readLine() != null,
            "no card came; go on with --node " + list(ids.subList(i, ids.size())));
      }
      report(card, id, card.write(folder, folder.toString(), id), folder);
      written.add(card.hostNames().of(id));
    }
  }

  private void writeImages(Card card, Path source, Path place, List<Integer> ids)
      throws IOException {
    boolean named = place.toString().endsWith(".img");
    require(!named || ids.size() == 1, "for several nodes, --out names a folder");
    IntFunction<Path> target =
        id -> named ? place : place.resolve(card.hostNames().of(id) + ".img");
    for (int id : ids) {
      require(
          !Files.exists(target.apply(id), LinkOption.NOFOLLOW_LINKS),
          target.apply(id) + " already exists; move it away, or give another --out");
    }
    try (Image opened =
        new Image(source, named ? place.toAbsolutePath().resolveSibling("") : place)) {
      for (int id : ids) {
        report(card, id, opened.provision(card, id, target.apply(id)), target.apply(id));
      }
    }
  }

  private void report(Card card, int id, Card.Written written, Path place) {
    List<String> lacks = written.access().lacks();
    out()
        .printf(
            "node %d: %s is %s as %s, by %s%s%n",
            id,
            place,
            lacks.isEmpty() ? "ready" : "written",
            card.hostNames().of(id),
            written.way(),
            lacks.isEmpty() ? "" : ", but has " + String.join(" and ", lacks));
    out().flush();
    written.access().advice().stream().filter(said::add).forEach(this::note);
  }

  private int update(Updater updater, HostNames names, List<Integer> ids) throws IOException {
    String pattern = sshHost;
    IntFunction<String> host =
        id -> pattern == null ? names.reach(id) : HostNames.fill(pattern, id);
    requireDistinct(ids, host, "--ssh-host");
    if (sudoPasswordFile != null) {
      sudoPassword = ProvisionInputs.exactText(sudoPasswordFile).replaceFirst("\n+\\z", "");
      require(
          sudoPassword.lines().count() == 1,
          sudoPasswordFile + " must hold one line, the password");
    }
    List<Integer> left = new ArrayList<>(ids);
    for (int id : ids) {
      String destination = (sshUser == null ? "" : sshUser + "@") + host.apply(id);
      note("updating node " + id + " at " + destination);
      Updater.Outcome outcome = updateOne(updater, id, destination);
      out().println("node " + id + ": " + outcome.meaning());
      out().flush();
      if (outcome == Updater.Outcome.UPDATED) {
        left.remove(Integer.valueOf(id));
      } else if (!outcome.safeToGoOn()) {
        note("stopping here, so that the fault does not spread");
        break;
      }
    }
    if (!left.isEmpty()) {
      note("still to be updated: --node " + list(left));
    }
    return left.isEmpty() ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  /** Asks for sudo's password when the first node wants one, and keeps it for the others. */
  @SuppressWarnings("SystemConsoleNull") // It is null on Java 17 and 21.
  private Updater.Outcome updateOne(Updater updater, int id, String destination)
      throws IOException {
    Consumer<String> notes = line -> note("  " + line);
    Updater.Outcome outcome = updater.update(id, destination, sudoPassword, notes);
    Console console = System.console();
    if (outcome != Updater.Outcome.NEEDS_PASSWORD || console == null) {
      return outcome;
    }
    char[] typed = console.readPassword("Password for sudo at %s: ", destination);
    sudoPassword = typed == null ? "" : new String(typed);
    return sudoPassword.isEmpty() ? outcome : updater.update(id, destination, sudoPassword, notes);
  }

  private static String list(List<Integer> ids) {
    return ids.stream().map(String::valueOf).collect(Collectors.joining(","));
  }
}
