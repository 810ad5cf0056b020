package starling.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import starling.radio.frame.Frame;
import starling.settings.Section;

/**
 * The [mqtt] table.
 *
 * @param username empty for none
 * @param topic what every topic starts with
 * @param nodes the nodes that connect; empty for all
 * @param gateway whether they also publish for the other nodes that they hear
 * @param discoveryPrefix Home Assistant's; empty to announce nothing
 * @param buffer how many steps wait for a broker that is away
 */
public record MqttConfig(
    String host,
    int port,
    boolean tls,
    String username,
    @Nullable Path passwordFile,
    @Nullable Path caFile,
    String topic,
    List<Integer> nodes,
    boolean gateway,
    String discoveryPrefix,
    int buffer) {

  private static final Pattern BROKER =
      Pattern.compile(
          "(?:(mqtts?|tcp|ssl)://)?([A-Za-z0-9][\\w.-]*|\\[[0-9A-Fa-f:.]+\\])(?::(\\d{1,5}))?/?");
  private static final int LONGEST_WORD = 48;
  private static final int LONGEST_TOPIC = 200;
  private static final int MAX_BUFFER = 100_000;

  static @Nullable MqttConfig read(Section table, String networkName, List<NodeConfig> all) {
    if (table.keys().isEmpty()) {
      return null;
    }
    boolean enabled = table.flag("enabled", true);
    refuseSecrets(table);
    Matcher broker = BROKER.matcher(table.text("broker", "localhost"));
    boolean wellFormed = broker.matches();
    boolean tls = wellFormed && ("mqtts".equals(broker.group(1)) || "ssl".equals(broker.group(1)));
    int port = tls ? 8883 : 1883;
    if (wellFormed && broker.group(3) != null) {
      port = Integer.parseInt(broker.group(3));
    }
    if (!wellFormed || port < 1 || port > 65_535) {
      table.problem("broker", "must be mqtt://HOST[:PORT], or mqtts://HOST[:PORT] for TLS");
    }
    String username = table.text("username", "");
    Path passwordFile = table.path("password_file");
    Path caFile = table.path("ca_file");
    if (passwordFile != null && username.isEmpty()) {
      table.problem("password_file", "needs mqtt.username as well");
    }
    if (caFile != null && !tls) {
      table.problem("ca_file", "is only for TLS; start mqtt.broker with mqtts://");
    }
    List<Integer> nodes = nodes(table, all);
    String prefix = topic(table, "discovery_prefix", "homeassistant");
    MqttConfig config =
        new MqttConfig(
            wellFormed ? broker.group(2) : "",
            port,
            tls,
            username,
            passwordFile,
            caFile,
            topic(table, "topic", "starling/" + word(networkName)),
            nodes,
            table.flag("gateway", !nodes.isEmpty()),
            table.flag("discovery", true) ? prefix : "",
            table.integer("buffer", 3600, 1, MAX_BUFFER));
    return enabled ? config : null;
  }

  /**
   * The file goes into every recording. A secret is removed first, or its message would show it.
   */
  private static void refuseSecrets(Section table) {
    String fix = "; put the password in a file of its own, and name that in mqtt.password_file";
    if (table.keys().contains("password")) {
      table.remove("password");
      table.problem("password", "does not belong in the network file" + fix);
    }
    if (table.require("broker", "\"mqtt://192.168.1.10\"")
        && table.text("broker", "").contains("@")) {
      table.remove("broker");
      table.problem("broker", "must not hold a user or password; set mqtt.username" + fix);
    }
  }

  private static List<Integer> nodes(Section table, List<NodeConfig> all) {
    List<Integer> ids =
        Arrays.stream(table.integers("nodes", 0, Frame.MAX_NODE_ID)).boxed().toList();
    if (ids.isEmpty() && table.has("nodes")) {
      table.problem("nodes", "must list a node; leave it out to have every node connect");
    }
    for (int id : ids) {
      if (all.stream().noneMatch(node -> node.id() == id)) {
        table.problem("nodes", "there is no node " + id + " in the file");
      }
    }
    return ids;
  }

  private static String topic(Section table, String key, String fallback) {
    String topic = table.text(key, fallback).replaceFirst("/$", "");
    if (topic.length() > LONGEST_TOPIC
        || !topic.matches("[\\p{L}\\p{N}_][\\p{L}\\p{N}_ ./:-]*")
        || topic.chars().anyMatch(unit -> Character.isSurrogate((char) unit))) {
      table.problem(key, "must be a topic of letters, digits and _ . - : /, with no + or #");
    }
    return topic;
  }

  /**
   * A name as one level of a topic, or as an id in Home Assistant. One that had to be changed gains
   * a checksum, so that {@code a/b} and {@code a+b} stay apart.
   */
  public static String word(String name) {
    String plain = name.replaceAll("[^A-Za-z0-9_-]", "_");
    if (plain.equals(name) && !name.isEmpty() && name.length() <= LONGEST_WORD) {
      return name;
    }
    CRC32 crc = new CRC32();
    crc.update(name.getBytes(UTF_8));
    return plain.substring(0, Math.min(plain.length(), LONGEST_WORD))
        + "-"
        + Long.toHexString(crc.getValue());
  }

  /** Whether a node connects to the broker itself. */
  public boolean connects(int id) {
    return nodes.isEmpty() || nodes.contains(id);
  }

  /** Whether a connected node publishes what it hears of this other node. */
  public boolean forwards(int id) {
    return gateway && !nodes.contains(id);
  }

  /** The broker, as Paho takes it. */
  public String uri() {
    return (tls ? "ssl://" : "tcp://") + host + ":" + port;
  }

  /** The broker, for messages. */
  public String broker() {
    return (tls ? "mqtts://" : "mqtt://") + host + ":" + port;
  }
}
