package starling.provision;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import starling.input.BadInputException;

/**
 * All that first boot needs, to be written onto a boot partition.
 *
 * @param country two capital letters; null to keep the card's
 * @param java a checked archive of a Java runtime; null to have first boot fetch Debian's
 * @param sshKeys checked lines of authorized_keys, for an account of Starling's own
 */
public record Card(
    NodeFiles files,
    HostNames hostNames,
    Path debianPackage,
    FirstBoot firstBoot,
    @Nullable Wifi wifi,
    @Nullable String country,
    @Nullable Path java,
    @Nullable String sshKeys,
    Consumer<String> notes) {

  static final String FOLDER = "starling";

  /** How the system starts the first-boot script. */
  public enum FirstBoot {
    /** By cloud-init if the card has user-data, and else by firstrun.sh. */
    AUTO("auto"),
    FIRSTRUN("firstrun"),
    CLOUD_INIT("cloud-init");

    private final String word;

    FirstBoot(String word) {
      this.word = word;
    }

    @Override
    public String toString() {
      return word;
    }
  }

  /** What came of writing a card: the way that was chosen, and who will be able to reach it. */
  public record Written(FirstBoot way, LoginCheck access) {}

  /** The host name that a boot partition is waiting to take on; empty if none. */
  public static String pendingHostName(Path boot) throws IOException {
    Path file = boot.resolve(FOLDER).resolve("hostname");
    return Files.isRegularFile(file) ? Files.readString(file).strip() : "";
  }

  /**
   * Provisions a mounted boot partition. Any refusal comes before the first write.
   *
   * @param name what messages call the partition
   */
  public Written write(Path boot, String name, int id) throws IOException {
    BootFiles system = new BootFiles(boot, name);
    FirstBoot way = firstBoot;
    if (way == FirstBoot.AUTO) {
      way = system.has(BootFiles.USER_DATA) ? FirstBoot.CLOUD_INIT : FirstBoot.FIRSTRUN;
    }
    BootSettings settings = BootSettings.of(files.network().node(id));
    system.enableBuses(settings.lines());
    settings.notes().forEach(notes);
    LoginCheck own = LoginCheck.of(system, way);
    if (country != null) {
      system.setCountry(country);
    } else if (wifi != null && !system.hasCountry()) {
      throw new BadInputException(
          "Wi-Fi stays off until it knows the country; add it, as in --wifi-country GB");
    }
    if (way == FirstBoot.FIRSTRUN) {
      system.hookFirstrun();
    } else {
      system.hookCloudInit(hostNames.of(id));
      if (system.has(BootFiles.FIRSTRUN)) {
        notes.accept(
            name
                + " has a firstrun.sh as well as user-data. Imager 1 writes that, and it has no"
                + " effect on this system; flash with Imager 2, or use --wifi and --ssh-key");
      }
    }
    Path folder = boot.resolve(FOLDER);
    if (Files.exists(folder) && !Files.exists(folder.resolve("first-boot.sh"))) {
      throw new BadInputException(
          name + " has a `starling` that provision did not write; move it away");
    }
    Scratch.deleteTree(folder);
    Files.createDirectory(folder);
    try {
      fill(folder, id);
    } catch (IOException e) {
      Scratch.deleteTree(folder);
      throw e;
    }
    for (Map.Entry<String, String> change : system.changes().entrySet()) {
      Disk.replace(boot.resolve(change.getKey()), change.getValue());
    }
    return new Written(
        way, new LoginCheck(own.login() || sshKeys != null, own.wifi() || wifi != null));
  }

  private void fill(Path folder, int id) throws IOException {
    Disk.unpack(folder, "first-boot.sh", "install.sh", "starling-setup.service");
    Disk.unpackSteps(folder);
    Disk.copy(debianPackage, folder.resolve("starling.deb"));
    files.write(folder.resolve("etc"), id);
    Disk.replace(folder.resolve("hostname"), hostNames.of(id) + "\n");
    if (wifi != null) {
      Disk.replace(folder.resolve("wifi.nmconnection"), wifi.keyfile());
    }
    if (java != null) {
      Disk.copy(java, folder.resolve("java.tar.gz"));
    }
    if (sshKeys != null) {
      Disk.replace(folder.resolve("authorized_keys"), sshKeys);
    }
    Disk.replace(folder.resolve("complete"), "");
  }
}
