package starling.provision;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Whether anybody could reach a card once it has booted, as far as its boot partition shows. */
public record LoginCheck(boolean login, boolean wifi) {
  /** Files that are only read, in which Imager or the user may have set these up. */
  static final List<String> NAMES =
      List.of("network-config", "custom.toml", "userconf", "userconf.txt", "ssh", "ssh.txt");

  /** What the system's own files set up. Those of the other way of booting have no effect. */
  static LoginCheck of(BootFiles system, Card.FirstBoot way) {
    boolean account = system.has("userconf") || system.has("userconf.txt");
    boolean ssh = system.has("ssh") || system.has("ssh.txt");
    boolean wifi;
    if (way == Card.FirstBoot.CLOUD_INIT) {
      String data = system.skim(BootFiles.USER_DATA);
      account |= says(data, "\\b(ssh_authorized_keys|ssh_import_id|\\w*passwd|password)\\s*:");
      ssh |= says(data, "\\b(enable_ssh|ssh_pwauth)\\s*:\\s*(true|yes)|systemctl.*enable.*ssh");
      wifi = says(system.skim("network-config"), "\\baccess-points\\s*:");
    } else {
      String script = system.skim(BootFiles.FIRSTRUN);
      String custom = system.skim("custom.toml");
      account |= says(script, "userconf|chpasswd|authorized_keys") || says(custom, "\\[user]");
      ssh |= says(script, "enable_ssh|systemctl.*enable.*ssh") || says(custom, "\\[ssh]");
      wifi = says(script, "set_wlan|nmconnection|nmcli") || says(custom, "\\[wlan]");
    }
    return new LoginCheck(account && ssh, wifi);
  }

  /** Whether a line holds a pattern before any comment begins. */
  private static boolean says(String text, String pattern) {
    return Pattern.compile("(?m)^[^#\\n]*(" + pattern + ")").matcher(text).find();
  }

  /** What is missing, such as "no Wi-Fi". */
  public List<String> lacks() {
    List<String> lacks = new ArrayList<>();
    if (!login) {
      lacks.add("no login over ssh");
    }
    if (!wifi) {
      lacks.add("no Wi-Fi");
    }
    return lacks;
  }

  /** What follows from each lack, and its fix. */
  public List<String> advice() {
    List<String> advice = new ArrayList<>();
    if (!login) {
      advice.add(
          "with no login, nobody can look at the node or update it, and a stock image asks at its"
              + " console for a user: add --ssh-key FILE, or give Imager a user and turn on its ssh");
    }
    if (!wifi) {
      advice.add(
          "with no Wi-Fi, the node has a network only by Ethernet: add --wifi NAME, or give Imager"
              + " the network");
    }
    if (!advice.isEmpty()) {
      advice.add("a card that has booted before keeps the login and Wi-Fi that it had then");
    }
    return advice;
  }
}
