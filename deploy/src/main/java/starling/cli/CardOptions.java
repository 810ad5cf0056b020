package starling.cli;

import java.io.Console;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import starling.input.BadInputException;
import starling.provision.Card;
import starling.provision.HostNames;
import starling.provision.NodeFiles;
import starling.provision.ProvisionInputs;
import starling.provision.Wifi;

/** The options of {@code provision} that only first boot acts on. */
final class CardOptions {
  @Option(names = "--wifi", paramLabel = "NAME", description = "The Wi-Fi network to join.")
  private @Nullable String wifiName;

  @Option(
      names = "--wifi-password-file",
      paramLabel = "FILE",
      description = "Holds the Wi-Fi password. Without it, the password is asked for.")
  private @Nullable Path passwordFile;

  @Option(names = "--wifi-open", description = "The Wi-Fi network has no password.")
  private boolean open;

  @Option(names = "--wifi-hidden", description = "The Wi-Fi network does not announce its name.")
  private boolean hidden;

  @Option(
      names = "--wifi-country",
      paramLabel = "CODE",
      description = "Whose radio rules apply, such as GB. Default: the card's.")
  private @Nullable String country;

  @Option(
      names = "--java",
      paramLabel = "FILE",
      description =
          "A Java runtime for the Pi, as a .tar.gz, so that first boot needs no internet.")
  private @Nullable Path java;

  @Option(
      names = "--ssh-key",
      paramLabel = "FILE",
      description = "A public key, which may log in as starling-admin and use sudo.")
  private @Nullable Path sshKey;

  @Option(
      names = "--first-boot",
      paramLabel = "WAY",
      description = "firstrun or cloud-init. Default: auto, which goes by the card's files.")
  private Card.FirstBoot firstBoot = Card.FirstBoot.AUTO;

  boolean anyGiven() {
    return wifiName != null
        || wifiDetailGiven()
        || country != null
        || java != null
        || sshKey != null
        || firstBoot != Card.FirstBoot.AUTO;
  }

  private boolean wifiDetailGiven() {
    return passwordFile != null || open || hidden;
  }

  Card card(
      NodeFiles files,
      HostNames names,
      Path debian,
      ProvisionInputs supplies,
      Consumer<String> notes)
      throws IOException {
    String code = country == null ? null : country.toUpperCase(Locale.ROOT);
    if (code != null && !Set.of(Locale.getISOCountries()).contains(code)) {
      throw new BadInputException(
          "--wifi-country " + country + " is not an ISO 3166 code, such as GB, US or DE");
    }
    Card card =
        new Card(
            files,
            names,
            debian,
            firstBoot,
            wifi(),
            code,
            java == null ? null : supplies.java(java, notes),
            sshKey == null ? null : ProvisionInputs.sshKeys(sshKey),
            notes);
    if (java == null) {
      notes.accept("first boot will need the internet, to fetch Java; --java puts one on the card");
    }
    return card;
  }

  private @Nullable Wifi wifi() {
    if (wifiName == null) {
      if (wifiDetailGiven()) {
        throw new BadInputException("name the Wi-Fi network too, with --wifi NAME");
      }
      return null;
    }
    if (open && passwordFile != null) {
      throw new BadInputException("--wifi-open and --wifi-password-file contradict each other");
    }
    return new Wifi(wifiName, open ? null : password(), hidden);
  }

  /** Never an argument, which the shell's history and the list of processes would show. */
  @SuppressWarnings("SystemConsoleNull") // It is null on Java 17 and 21.
  private String password() {
    if (passwordFile != null) {
      return ProvisionInputs.exactText(passwordFile).replaceFirst("\n+\\z", "");
    }
    Console console = System.console();
    char[] typed = console == null ? null : console.readPassword("Wi-Fi password: ");
    if (typed == null) {
      throw new BadInputException("--wifi needs --wifi-password-file FILE, or --wifi-open");
    }
    return new String(typed);
  }
}
