package starling.cli;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.config.TelemetryConfig;
import starling.host.PagePortFile;
import starling.input.BadInputException;

@Command(
    name = "status",
    description = "Asks running nodes how they are. Exits with 1 if one does not answer.",
    footer = {"  starling status", "  starling status greenhouse-2.local --json"})
final class StatusCommand extends Subcommand {
  private static final Pattern ADDRESS =
      Pattern.compile(
          "(?:http://)?([A-Za-z0-9][A-Za-z0-9.-]*|\\[[0-9A-Fa-f:.]+\\])(?::(\\d{1,5}))?/?");

  @Parameters(
      paramLabel = "WHERE",
      description = "HOST[:PORT], or a network file. Default: the nodes on this machine.")
  private List<String> targets = new ArrayList<>();

  @Option(names = "--node", paramLabel = "ID", description = "Asks only this node.")
  private @Nullable Integer node;

  @Option(names = "--state", paramLabel = "DIR", description = "As was given to `starling run`.")
  private @Nullable Path stateFolder;

  @Option(names = "--json", description = "Prints each node's JSON, on a line.")
  private boolean json;

  @Option(names = "--check", description = "Also exits with 1 if a node has a problem.")
  private boolean check;

  @Mixin private Overrides overrides = new Overrides();

  @Override
  public Integer call() throws IOException {
    List<String> pages = new ArrayList<>();
    for (String target : targets) {
      boolean isFile = target.endsWith(".toml") || Files.isRegularFile(Path.of(target));
      pages.addAll(isFile ? ofNetwork(Path.of(target)) : List.of(page(target)));
    }
    if (targets.isEmpty()) {
      pages.addAll(onThisMachine());
    }
    int answered = 0;
    boolean troubled = false;
    for (String page : pages) {
      try {
        String answer = ask(page);
        out()
            .print(
                json ? answer : (answered > 0 ? "\n" : "") + answer + "page       " + page + "\n");
        answered++;
        troubled |= hasProblem(answer);
      } catch (IOException e) {
        String why = e instanceof UnknownHostException ? "unknown host" : e.getMessage();
        note(
            "no node answers at %s (%s); is it running and, from another machine, is status.bind set?"
                .formatted(page, why));
      }
    }
    return answered == pages.size() && !(check && troubled) ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  /** Users' text cannot pass for either sign: quotes are escaped, and line breaks removed. */
  private boolean hasProblem(String answer) {
    return json ? !answer.contains(",\"problems\":[]") : answer.contains("\nPROBLEM ");
  }

  private static String page(String target) {
    Matcher address = ADDRESS.matcher(target);
    if (address.matches()) {
      String stated = address.group(2);
      int port = stated == null ? TelemetryConfig.DEFAULT_PORT : Integer.parseInt(stated);
      if (port >= 1 && port <= 65_535) {
        return "http://" + address.group(1) + ":" + port + "/";
      }
    }
    throw new BadInputException(
        target + " is neither a network file nor an address such as 192.168.1.21:8740");
  }

  private List<String> onThisMachine() throws IOException {
    List<Path> folders = new ArrayList<>(List.of(StateFolders.SERVICE));
    if (stateFolder == null && Files.isDirectory(StateFolders.root())) {
      try (Stream<Path> networks = Files.list(StateFolders.root())) {
        networks.sorted().forEach(folders::add);
      }
    }
    List<String> pages = noted(folders);
    if (pages.isEmpty() && stateFolder != null) {
      throw new IOException("no such node is running with a status page from " + stateFolder);
    }
    // The service's folder is closed to other users, and a read-only disk takes no note.
    return pages.isEmpty() ? List.of(page("127.0.0.1")) : pages;
  }

  /** The file's nodes on this machine; if there are none, those at the addresses that it lists. */
  private List<String> ofNetwork(Path file) {
    Network network = new NetworkReader(warning -> {}).read(file, overrides.assignments);
    if (node != null) {
      network.node(node);
    }
    List<String> pages =
        noted(List.of(StateFolders.of(network, false), StateFolders.of(network, true)));
    if (!pages.isEmpty()) {
      return pages;
    }
    int port = network.telemetry().status().port();
    List<String> listed =
        network.nodes().stream()
            .filter(each -> node == null || node == each.id())
            .map(each -> host(network.radio().udp().addresses().get(each.id())))
            .distinct()
            .toList();
    return listed.stream().map(host -> page(host + ":" + port)).toList();
  }

  private static String host(@Nullable InetSocketAddress address) {
    String host = address == null ? "127.0.0.1" : address.getHostString();
    return host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
  }

  private List<String> noted(List<Path> usual) {
    List<String> pages = new ArrayList<>();
    for (Path folder : stateFolder == null ? usual : List.of(stateFolder)) {
      PagePortFile.running(folder)
          .forEach(
              (id, page) -> {
                if (node == null || node.equals(id)) {
                  pages.add(page);
                }
              });
    }
    return pages;
  }

  private String ask(String page) throws IOException {
    return checked(StatusClient.get(page + (json ? "status.json" : "status.txt")));
  }

  /** Whatever answers must not get to steer the terminal, or pass for the node that was meant. */
  private String checked(String answer) throws IOException {
    Matcher id =
        Pattern.compile(json ? "^\\{\"version\":.*?,\"node\":(\\d+)," : "^node (\\d+) ")
            .matcher(answer);
    if (!id.find()) {
      throw new IOException("something else does");
    }
    if (node != null && !id.group(1).equals(node.toString())) {
      throw new IOException("it is node " + id.group(1));
    }
    return answer.replaceAll("[\\p{Cc}&&[^\n]]", " ");
  }
}
