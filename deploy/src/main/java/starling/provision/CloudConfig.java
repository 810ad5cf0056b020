package starling.provision;

import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import starling.input.BadInputException;

/**
 * Adds the host name and the first-boot script to cloud-init's user-data. It works on YAML's nodes,
 * not their values, so that every other setting keeps its spelling: {@code 0644} stays that.
 */
final class CloudConfig {
  private static final String HEADER = "#cloud-config";
  private static final String SCRIPT = "/boot/firmware/starling/first-boot.sh";

  /**
   * It is a bootcmd, not a runcmd: that comes before cloud-init waits for a network, and comes at
   * every boot, so that a card can be provisioned again.
   */
  private static final String COMMAND = "test ! -e " + SCRIPT + " || sh " + SCRIPT;

  private CloudConfig() {}

  static String edit(String userData, String hostName) {
    if (!userData.isBlank() && !userData.stripLeading().matches("(?s)" + HEADER + "(\\s.*)?")) {
      throw refusal("does not start with " + HEADER);
    }
    DumperOptions options = new DumperOptions();
    options.setSplitLines(false);
    Yaml yaml = new Yaml(options);
    List<NodeTuple> settings = new ArrayList<>();
    List<Node> commands = new ArrayList<>();
    for (NodeTuple setting : settings(yaml, userData)) {
      String key = setting.getKeyNode() instanceof ScalarNode name ? name.getValue() : "";
      if (key.equals("bootcmd")) {
        commands = commands(setting.getValueNode());
      } else if (!key.equals("hostname")) {
        settings.add(setting);
      }
    }
    commands.add(text(COMMAND));
    settings.add(new NodeTuple(text("hostname"), text(hostName)));
    settings.add(
        new NodeTuple(text("bootcmd"), new SequenceNode(Tag.SEQ, commands, FlowStyle.BLOCK)));
    StringWriter out = new StringWriter();
    yaml.serialize(new MappingNode(Tag.MAP, settings, FlowStyle.BLOCK), out);
    return HEADER + "\n" + out;
  }

  private static List<NodeTuple> settings(Yaml yaml, String userData) {
    Node top;
    try {
      top = yaml.compose(new StringReader(userData));
    } catch (YAMLException e) {
      throw refusal("is not YAML: " + String.valueOf(e.getMessage()).strip());
    }
    if (top instanceof MappingNode mapping) {
      return mapping.getValue();
    } else if (top == null || top.getTag().equals(Tag.NULL)) {
      return List.of();
    }
    throw refusal("is not a list of `key: value` settings");
  }

  private static List<Node> commands(Node value) {
    List<Node> commands = new ArrayList<>();
    if (value instanceof SequenceNode list) {
      commands.addAll(list.getValue());
    } else if (!value.getTag().equals(Tag.NULL)) {
      throw refusal("has a bootcmd that is not a list");
    }
    commands.removeIf(each -> each instanceof ScalarNode line && line.getValue().equals(COMMAND));
    return commands;
  }

  /** The emitter adds quotes where the plain form would read as something else. */
  private static Node text(String value) {
    return new ScalarNode(Tag.STR, value, null, null, ScalarStyle.PLAIN);
  }

  private static BadInputException refusal(String problem) {
    return new BadInputException(
        "the card's user-data " + problem + "\nmend it, or use --first-boot firstrun");
  }
}
