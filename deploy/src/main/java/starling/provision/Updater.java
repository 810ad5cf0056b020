package starling.provision;

import java.io.IOException;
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

  /** Updates one node, and passes on what ssh and the node had to say. */
  public Outcome update(int id, String destination, Consumer<String> notes) throws IOException {
    Tool ssh;
    try (Scratch scratch = new Scratch()) {
      Path bundle = Files.createDirectory(scratch.folder.resolve("bundle"));
      Disk.unpack(bundle, "update.sh", "steps.sh", "health.sh", "repack.sh");
      Disk.copy(debianPackage, bundle.resolve("starling.deb"));
      files.write(bundle.resolve("etc"), id);
      Tool.check(scratch.folder, "tar", "-cf", "bundle.tar", "bundle");
      ProcessBuilder command = new ProcessBuilder(command(destination));
      command.redirectInput(scratch.folder.resolve("bundle.tar").toFile());
      ssh = Tool.run(command, DEADLINE.plusSeconds(settleSeconds));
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
    String sudo = "$(test \"$(id -u)\" = 0 || echo sudo -n)";
    command.addAll(List.of("--", destination, sudo + " sh -c '" + asRoot + "'"));
    return command;
  }
}
