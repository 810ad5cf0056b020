package starling.provision;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Updates a running node through the user's own ssh, with their keys and known hosts. The node
 * judges the update and rolls it back by itself, so a lost connection leaves it in no worse state.
 *
 * @param sshConfig a file for {@code ssh -F}
 * @param settleSeconds how long the node must stay up
 */
public record Updater(
    NodeFiles files, Path debianPackage, @Nullable Path sshConfig, long settleSeconds) {

  private static final String BEGUN = "starling-begun";
  private static final String OUTCOME = "starling-outcome: ";
  private static final Duration DEADLINE = Duration.ofMinutes(30);

  /** How an update ended. */
  public enum Outcome {
    UPDATED("updated", "updated", true),
    UNTOUCHED("untouched", "not updated, and left as it was", true),
    NEEDS_PASSWORD(
        "needs-password",
        "not updated: sudo there wants a password; run this at a terminal, or give --sudo-password-file",
        true),
    PASSWORD_REFUSED(
        "password-refused", "not updated: sudo there refused the password, or this account", true),
    ROLLED_BACK("rolled-back", "did not come up; rolled back, and running as before", false),
    WORSE("worse", "lost a sensor or a neighbour; rolled back, and running as before", false),
    DOWN("down", "did not come up, and is NOT running", false),
    UNKNOWN("unknown", "went silent; it finishes or rolls back by itself, so look at it", false);

    private final String word;
    private final String meaning;
    private final boolean safeToGoOn;

    Outcome(String word, String meaning, boolean safeToGoOn) {
      this.word = word;
      this.meaning = meaning;
      this.safeToGoOn = safeToGoOn;
    }

    /** In words, to follow the node's name. */
    public String meaning() {
      return meaning;
    }

    /** False if the update itself may be at fault. */
    public boolean safeToGoOn() {
      return safeToGoOn;
    }
  }

  /**
   * Updates one node, and passes on what ssh and the node had to say.
   *
   * @param password for sudo, should it want one; may be empty
   */
  public Outcome update(int id, String destination, String password, Consumer<String> notes)
      throws IOException {
    Tool ssh;
    try (Scratch scratch = new Scratch()) {
      Path bundle = Files.createDirectory(scratch.folder.resolve("bundle"));
      Disk.unpack(bundle, "update.sh", "health.sh", "repack.sh");
      Disk.unpackSteps(bundle);
      Disk.copy(debianPackage, bundle.resolve("starling.deb"));
      files.write(bundle.resolve("etc"), id);
      Tool.check(scratch.folder, "tar", "-cf", "bundle.tar", "bundle");
      // The password goes ahead of the archive, so that it is in no file and no list of processes.
      try (InputStream input =
          new SequenceInputStream(
              new ByteArrayInputStream((password + "\n").getBytes(UTF_8)),
              Files.newInputStream(scratch.folder.resolve("bundle.tar")))) {
        ssh =
            Tool.run(
                new ProcessBuilder(command(destination)),
                input,
                DEADLINE.plusSeconds(settleSeconds));
      }
    }
    Outcome outcome = Outcome.UNTOUCHED;
    for (String line : ssh.output().lines().toList()) {
      if (line.equals(BEGUN)) {
        outcome = Outcome.UNKNOWN;
      } else if (line.startsWith(OUTCOME)) {
        for (Outcome each : Outcome.values()) {
          outcome = line.equals(OUTCOME + each.word) ? each : outcome;
        }
      } else if (!line.isBlank()) {
        notes.accept(line.replaceAll("\\p{Cntrl}", " "));
      }
    }
    if (outcome == Outcome.UPDATED) {
      for (String line : BootSettings.of(files.network().node(id)).lines()) {
        notes.accept(
            "an update leaves config.txt alone, and this node needs "
                + line
                + " there; `starling doctor` checks it");
      }
    }
    return outcome;
  }

  private List<String> command(String destination) {
    List<String> command = new ArrayList<>(List.of("ssh", "-T"));
    if (sshConfig != null) {
      command.addAll(List.of("-F", sshConfig.toString()));
    }
    for (String option : List.of("BatchMode=yes", "ConnectTimeout=20", "ServerAliveInterval=20")) {
      command.addAll(List.of("-o", option));
    }
    String asRoot =
        "d=$(mktemp -d /var/tmp/starling.XXXXXX) || exit;"
            + " tar -xmf - -C $d --strip-components=1 --no-same-owner && echo %s && sh $d/update.sh %d;"
                .formatted(BEGUN, settleSeconds)
            + " rm -rf $d";
    // The password is tried by itself first: sudo would take the archive for further attempts.
    String script =
        """
        IFS= read -r password; job='%s'
        if [ "$(id -u)" = 0 ]; then sh -c "$job"
        elif ! command -v sudo >/dev/null; then echo "there is no sudo; use --ssh-user root"
        elif sudo -n true 2>/dev/null; then sudo -n sh -c "$job"
        elif [ -z "$password" ]; then echo %s
        elif ! printf '%%s\\n' "$password" | sudo -k -S -p '' true 2>/dev/null; then echo %s
        else { printf '%%s\\n' "$password"; cat; } | sudo -k -S -p '' sh -c "$job"
        fi
        """
            .formatted(
                asRoot,
                OUTCOME + Outcome.NEEDS_PASSWORD.word,
                OUTCOME + Outcome.PASSWORD_REFUSED.word);
    command.addAll(List.of("--", destination, script));
    return command;
  }
}
