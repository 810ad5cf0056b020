package starling.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.nio.file.Path;
import starling.config.Network;

/** Where nodes keep their state unless {@code --state} says otherwise. */
final class StateFolders {
  /** The folder of the packaged service. */
  static final Path SERVICE = Path.of("/var/lib/starling");

  private StateFolders() {}

  /** The folder that holds one for each of this user's networks. */
  static Path root() {
    String base = System.getenv("XDG_STATE_HOME");
    String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    Path root = base == null || base.isEmpty() ? Path.of(home, ".local", "state") : Path.of(base);
    return root.resolve("starling");
  }

  /** Emulated runs keep their state apart, so that they never spoil a real chip's baseline. */
  static Path of(Network network, boolean emulated) {
    String name = URLEncoder.encode(network.name(), UTF_8).replace(".", "%2E");
    return root().resolve(name + (emulated ? ".emulated" : ""));
  }
}
