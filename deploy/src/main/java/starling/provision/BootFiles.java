package starling.provision;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import starling.input.BadInputException;

/**
 * The changes to Raspberry Pi OS's own files on a boot partition. Each keeps what is there, and
 * making it twice is the same as making it once.
 */
final class BootFiles {
  static final String CONFIG = "config.txt";
  static final String CMDLINE = "cmdline.txt";
  static final String FIRSTRUN = "firstrun.sh";
  static final String USER_DATA = "user-data";
  static final String META_DATA = "meta-data";
  static final List<String> NAMES =
      Stream.concat(
              Stream.of(CONFIG, CMDLINE, FIRSTRUN, USER_DATA, META_DATA), LoginCheck.NAMES.stream())
          .toList();

  private static final String BUSES =
      "\n# Starling's sensors and radio\n[all]\ndtparam=i2c_arm=on\ndtparam=spi=on\n";
  private static final String OWN_START =
      "# For this node's sensors; provision rewrites these lines\n";
  private static final String OWN_END = "# End of this node's lines\n";
  private static final String COUNTRY = "cfg80211.ieee80211_regdom=";
  private static final String RUN = "systemd.run=";

  /** It names no folder, since the initramfs rewrites /boot/ in this script. */
  private static final String HOOK =
      "sh \"$(dirname \"$0\")/starling/first-boot.sh\" --before-reboot\n";

  private static final String OWN_FIRSTRUN =
      """
      #!/bin/sh
      rm -f /boot/firmware/firstrun.sh
      sed -i 's| systemd.run.*||g' /boot/firmware/cmdline.txt
      exit 0
      """;
  private static final Pattern CLEAN_UP = Pattern.compile("(?m)^rm .*firstrun\\.sh");

  private final Path folder;
  private final List<String> kernelWords;
  private final Map<String, String> changed = new LinkedHashMap<>();

  /** Reads a boot partition, which the user knows as {@code name}. */
  BootFiles(Path folder, String name) {
    this.folder = folder;
    if (!has(CONFIG) || !has(CMDLINE)) {
      throw new BadInputException(
          name
              + " is not a Raspberry Pi OS boot partition: it has no config.txt and cmdline.txt."
              + " A flashed card shows it as bootfs");
    }
    String line = read(CMDLINE).strip();
    if (line.isEmpty() || line.contains("\n")) {
      throw new BadInputException(name + ": cmdline.txt must be one line");
    }
    kernelWords = new ArrayList<>(List.of(line.split(" +", -1)));
  }

  boolean has(String name) {
    return Files.isRegularFile(folder.resolve(name));
  }

  private String read(String name) {
    return has(name) ? ProvisionInputs.exactText(folder.resolve(name)) : "";
  }

  /** A file that is only searched, so that no way of saving it is a reason to refuse the card. */
  String skim(String name) {
    try {
      return read(name);
    } catch (BadInputException e) {
      return "";
    }
  }

  /** Switches the buses on, and puts a node's own lines in the place of any earlier node's. */
  void enableBuses(List<String> wanted) {
    String kept =
        read(CONFIG)
            .replace(BUSES, "")
            .replaceAll("(?s)" + Pattern.quote(OWN_START) + ".*?" + Pattern.quote(OWN_END), "");
    // An overlay that the user has loaded already must not be loaded twice.
    List<String> own =
        wanted.stream()
            .filter(line -> kept.lines().noneMatch(other -> plain(other).equals(plain(line))))
            .toList();
    String added = own.isEmpty() ? "" : OWN_START + String.join("\n", own) + "\n" + OWN_END;
    changed.put(CONFIG, kept.stripTrailing() + "\n" + BUSES + added);
  }

  /** A line without the pin that an overlay takes by default. */
  private static String plain(String line) {
    return line.strip().replaceFirst(",gpiopin=4$", "");
  }

  boolean hasCountry() {
    return kernelWords.stream().anyMatch(word -> word.startsWith(COUNTRY));
  }

  /** It goes first among the added words: firstrun.sh cuts the line at systemd.run. */
  void setCountry(String code) {
    kernelWords.removeIf(word -> word.startsWith(COUNTRY));
    String run = run();
    kernelWords.add(run == null ? kernelWords.size() : kernelWords.indexOf(run), COUNTRY + code);
  }

  private @Nullable String run() {
    return kernelWords.stream().filter(word -> word.startsWith(RUN)).findFirst().orElse(null);
  }

  void hookCloudInit(String hostName) {
    changed.put(USER_DATA, CloudConfig.edit(read(USER_DATA), hostName));
    if (!has(META_DATA)) {
      changed.put(META_DATA, "instance-id: starling\n");
    }
  }

  /** The hook comes after Imager's settings, and before the script deletes itself. */
  void hookFirstrun() {
    String run = run();
    if (run != null && !run.matches(RUN + "/boot(/firmware)?/firstrun\\.sh")) {
      throw new BadInputException(
          "the card's cmdline.txt already has %s; boot the card once first, or take that out"
              .formatted(run));
    }
    String script = has(FIRSTRUN) ? read(FIRSTRUN).replace(HOOK, "") : OWN_FIRSTRUN;
    Matcher cleanUp = CLEAN_UP.matcher(script);
    if (!script.matches("(?s)#![^\n]*sh\\b.*") || !cleanUp.find()) {
      throw new BadInputException(
          "the card's firstrun.sh is not a shell script with a line `rm -f /boot/firstrun.sh`, as"
              + " Imager's is, so there is no safe place to add to it; add that line, or remove the file");
    }
    changed.put(FIRSTRUN, new StringBuilder(script).insert(cleanUp.start(), HOOK).toString());
    if (run == null) {
      kernelWords.add(RUN + "/boot/firmware/firstrun.sh");
      kernelWords.add("systemd.run_success_action=reboot");
      kernelWords.add("systemd.unit=kernel-command-line.target");
    }
  }

  /** The new text of each file, in an order that leaves the card bootable at any point. */
  Map<String, String> changes() {
    Map<String, String> all = new LinkedHashMap<>(changed);
    all.put(CMDLINE, String.join(" ", kernelWords) + "\n");
    return all;
  }
}
