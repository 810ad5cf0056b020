package starling.provision;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import starling.config.KeyFile;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.input.BadInputException;
import starling.settings.Document;
import starling.settings.Values;
import starling.table.TextFiles;

/**
 * What goes into a node's /etc/starling: the network file, every file that it names, and the node's
 * arguments. A file from outside the network file's folder, or with a name that FAT would not keep,
 * moves into {@code files/}, and the copy of the network file says so.
 */
public final class NodeFiles {
  private static final String NETWORK = "network.toml";
  private static final String ARGUMENTS = "arguments";
  private static final String DROP_IN = "service.conf";
  private static final String WORD = "\\w([\\w.-]{0,100}\\w)?";
  private static final Pattern PORTABLE = Pattern.compile(WORD + "(/" + WORD + "){0,8}");

  private final Network network;
  private final Map<String, Path> named = new LinkedHashMap<>();
  private final List<String> overrides;
  private String text;

  /** Reads a network file, and refuses one that could not run in the field. */
  public NodeFiles(Path file, List<String> assignments, Consumer<String> notes) throws IOException {
    overrides = new ArrayList<>(assignments);
    if (overrides.stream().anyMatch(each -> each.chars().anyMatch(Character::isISOControl))) {
      throw new BadInputException("a --set that goes to a node must be one line");
    }
    Document document = open(file);
    network = new NetworkReader(notes).strictPins().read(document);
    checkForTheField(file);
    text = TextFiles.read(file);
    document.files().forEach(this::carry);
    proveCopy(file);
  }

  /** The network, as read on this machine. */
  public Network network() {
    return network;
  }

  private Document open(Path file) {
    Document document = Document.read(file);
    overrides.forEach(document::set);
    document.root().table("simulation").excuse();
    return document;
  }

  private void checkForTheField(Path file) {
    Path keyFile = network.keyFile();
    if (keyFile == null) {
      throw new BadInputException(
          file
              + ": network.key_file is missing; make a key with `starling init --key network.key`"
              + " and add key_file = \"network.key\" under [network]");
    }
    KeyFile.read(keyFile);
    if (network.radio().lora() != null || network.nodes().size() == 1) {
      return;
    }
    for (InetSocketAddress address : network.radio().udp().addresses().values()) {
      if (HostNames.isLoopback(address.getHostString())) {
        throw new BadInputException(
            "%s: no other machine can reach a node at %s; give each node its own host's address, or leave the addresses out and the nodes will find each other"
                .formatted(file, address.getHostString()));
      }
    }
  }

  private void carry(String written, Path source) {
    if (!Files.isRegularFile(source) || !Files.isReadable(source)) {
      throw new BadInputException(source + ", which the network file names, cannot be read");
    }
    String name = written;
    if (!PORTABLE.matcher(name).matches() || isTaken(name)) {
      String plain = String.valueOf(source.getFileName()).replaceAll("[^\\w.-]|\\.$", "_");
      name = "files/" + (named.size() + 1) + "-" + plain;
      rename(written, name);
    }
    named.put(name, source);
  }

  /** FAT does not tell letter cases apart. */
  private boolean isTaken(String name) {
    String top = name.split("/", -1)[0];
    return List.of(NETWORK, ARGUMENTS, DROP_IN, "files").contains(top.toLowerCase(Locale.ROOT))
        || named.keySet().stream().anyMatch(name::equalsIgnoreCase);
  }

  private void rename(String written, String name) {
    String quoted = Pattern.quote(Values.quote(written)) + "|" + Pattern.quote("'" + written + "'");
    String key = "(file[\"']?\\s*=\\s*)";
    String replacement = "$1" + Matcher.quoteReplacement(Values.quote(name));
    text = text.replaceAll(key + "(" + quoted + ")", replacement);
    String whole = key + "(" + quoted + "|" + Pattern.quote(written) + ")\\s*$";
    overrides.replaceAll(each -> each.replaceFirst(whole, replacement));
  }

  /** Reads the copy as a node will, so that no name can have escaped. */
  private void proveCopy(Path original) throws IOException {
    try (Scratch scratch = new Scratch()) {
      write(scratch.folder, network.nodes().get(0).id());
      Document copy = open(scratch.folder.resolve(NETWORK));
      try {
        new NetworkReader(note -> {}).read(copy);
      } catch (BadInputException e) {
        if (named.keySet().containsAll(copy.files().keySet())) {
          throw e;
        }
      }
      // A file that a command names cannot be renamed, and its copy then goes unused.
      named.forEach(
          (name, source) -> {
            if (!copy.files().containsKey(name) && name.startsWith("files/")) {
              throw uncarried(original, source.toString());
            }
          });
      for (String written : copy.files().keySet()) {
        if (!named.containsKey(written)) {
          throw uncarried(original, written);
        }
      }
    }
  }

  private static BadInputException uncarried(Path original, String name) {
    return new BadInputException(
        "%s: %s cannot be carried to the nodes; put it beside the network file, under a plain name"
            .formatted(original, Values.quote(name)));
  }

  void write(Path folder, int id) throws IOException {
    Files.createDirectories(folder);
    Files.writeString(folder.resolve(NETWORK), text, UTF_8);
    StringBuilder arguments = new StringBuilder("# Arguments of `starling run`, one a line.\n");
    arguments.append("--node=").append(id).append('\n');
    overrides.forEach(each -> arguments.append("--set=").append(each).append('\n'));
    Files.writeString(folder.resolve(ARGUMENTS), arguments, UTF_8);
    Files.writeString(
        folder.resolve(DROP_IN), DeviceRules.dropIn(DeviceRules.of(network, id)), UTF_8);
    for (Map.Entry<String, Path> file : named.entrySet()) {
      Path target = folder.resolve(file.getKey());
      Files.createDirectories(target.getParent());
      Disk.copy(file.getValue(), target);
    }
  }
}
