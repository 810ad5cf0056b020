package starling.provision;

import java.net.InetSocketAddress;
import java.text.Normalizer;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import starling.config.Network;
import starling.input.BadInputException;

/**
 * What each node's machine is called, and how it is reached.
 *
 * @param pattern the user's, in which {@code {id}} stands for the node's id
 */
public record HostNames(Network network, @Nullable String pattern) {
  private static final String LABEL = "[A-Za-z0-9]([A-Za-z0-9-]{0,61}[A-Za-z0-9])?";
  private static final int LONGEST_STEM = 50;

  /** Puts a node's id in the place of {@code {id}}. */
  public static String fill(String pattern, int id) {
    return pattern.replace("{id}", Integer.toString(id));
  }

  static boolean isLoopback(String host) {
    return host.matches("(?i)localhost|127(\\.\\d+){3}|::1");
  }

  /** The pattern; or else the name in the node's address; or else the network's name and the id. */
  public String of(int id) {
    if (pattern != null) {
      String name = fill(pattern, id);
      if (!name.matches(LABEL)) {
        throw new BadInputException(
            "--hostname %s must be up to 63 letters, digits and inner hyphens, such as pi-{id}"
                .formatted(pattern));
      }
      return name;
    }
    String label = addressed(id).split("\\.", -1)[0];
    if (label.matches(LABEL) && !label.matches("\\d+")) {
      return label;
    }
    String stem =
        Normalizer.normalize(network.name(), Normalizer.Form.NFD)
            .replaceAll("\\p{M}", "")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z0-9]+", "-");
    stem = stem.substring(0, Math.min(stem.length(), LONGEST_STEM)).replaceAll("^-|-$", "");
    return (stem.isEmpty() ? "starling" : stem) + "-" + id;
  }

  /** The host in the node's address, or else its name by multicast DNS. */
  public String reach(int id) {
    return addressed(id).isEmpty() ? of(id) + ".local" : addressed(id);
  }

  private String addressed(int id) {
    InetSocketAddress address = network.radio().udp().addresses().get(id);
    String host = address == null ? "" : address.getHostString();
    return isLoopback(host) || host.matches("0\\.0\\.0\\.0|::") ? "" : host;
  }
}
