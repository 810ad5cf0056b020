package starling.provision;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import starling.config.Network;
import starling.config.NodeConfig;

/** The devices that one node's service may open, as lines for a systemd drop-in. */
public final class DeviceRules {
  /** Where an installed node has them. */
  public static final String INSTALLED =
      "/etc/systemd/system/starling.service.d/50-network-file.conf";

  /** What the package's own unit allows, for a node that was set up by hand. */
  public static final List<String> OF_THE_PACKAGE =
      List.of(allow("char-i2c"), allow("char-spi"), allow("char-gpiochip"));

  private DeviceRules() {}

  /** The lines that a node needs. */
  public static List<String> of(Network network, int id) {
    NodeConfig node = network.node(id);
    boolean lora = network.radio().lora() != null;
    Set<String> lines = new LinkedHashSet<>();
    if (!node.buses().isEmpty()) {
      lines.add(allow("char-i2c"));
    }
    if (lora) {
      lines.add(allow("char-spi"));
    }
    if (lora || !node.pins().isEmpty()) {
      lines.add(allow("char-gpiochip"));
    }
    node.devices().forEach(device -> add(device, lines));
    return List.copyOf(lines);
  }

  /**
   * A device that may come and go is allowed by its kind: systemd looks a path up only when the
   * service starts, and an adapter that is plugged in again may get another number.
   */
  private static void add(String device, Set<String> lines) {
    String name = device.substring("/dev/".length());
    if (name.matches("tty(USB|ACM)\\d+|serial/.*")) {
      lines.addAll(
          List.of(allow("char-ttyUSB"), allow("char-ttyACM"), "SupplementaryGroups=dialout"));
    } else if (name.matches("tty.*|serial\\d")) {
      lines.addAll(List.of(allow(device), "SupplementaryGroups=dialout"));
    } else if (name.matches("i2c-\\d+|spidev.*|gpiochip\\d+")) {
      lines.add(allow("char-" + name.replaceFirst("(dev)?[-\\d.]+$", "")));
    } else {
      lines.add(allow(device));
    }
  }

  private static String allow(String device) {
    return "DeviceAllow=" + device + " rw";
  }

  /** The whole drop-in, which first takes back what the package's unit allows. */
  public static String dropIn(List<String> lines) {
    // A kind of device can be named only once its driver is loaded.
    String usb = "modprobe@usbserial.service modprobe@cdc_acm.service\n";
    return "# The devices that this node's network file needs. `starling provision` rewrites this.\n"
        + (lines.contains(allow("char-ttyUSB")) ? "[Unit]\nWants=" + usb + "After=" + usb : "")
        + "[Service]\nDeviceAllow=\n"
        + lines.stream().map(line -> line + "\n").collect(Collectors.joining());
  }
}
