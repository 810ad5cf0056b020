package starling.provision;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static starling.provision.Shell.assertHas;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Cli;
import starling.testkit.Needs;

/** Provisioned cards booted by a real systemd and cloud-init, then updated through a real sshd. */
class FirstBootIT {
  /** As a stock image has it: a service that waits for ever for somebody at the console. */
  private static final String USER_DIALOG =
      """
      mkdir -p etc/systemd/system/multi-user.target.wants etc/ssh/sshd_config.d
      printf '[Service]\\nType=oneshot\\nExecStart=sleep infinity\\n[Install]\\nWantedBy=multi-user.target\\n' >etc/systemd/system/userconfig.service
      ln -s /etc/systemd/system/userconfig.service etc/systemd/system/multi-user.target.wants/
      echo 'Banner none' >etc/ssh/sshd_config.d/rename_user.conf
      """;

  @TempDir private Path folder;
  private Path network;

  @BeforeEach
  void writeNetwork() throws IOException {
    network = Cards.network(folder);
    Cli.write(folder, "password", "it's a $ecret\n");
  }

  private void provision(Object... flags) throws IOException {
    Cards.builtPackage();
    List<String> command =
        new ArrayList<>(Cli.process("provision", network, "--node", 2).command());
    command.addAll(List.of("--wifi", Cards.WIFI, "--wifi-country", "PT"));
    command.addAll(List.of("--wifi-password-file", "password"));
    for (Object flag : flags) {
      command.add(flag.toString());
    }
    Shell.ok(folder, command.toArray());
  }

  @Test
  void aBookwormImageBootsWithNoInternetAndIsThenUpdated() throws Exception {
    try (Machine machine = Machine.likePi(folder.resolve("machine"))) {
      Shell.ok(folder, Needs.program("ssh-keygen"), "-q", "-t", "ed25519", "-N", "", "-f", "id");
      Path image = Cards.image(folder, Cards.bookworm(folder.resolve("stock")));
      Path java = Machine.HOME.resolve("java.tar.gz");
      provision("--image", image, "--out", "2.img", "--java", java, "--ssh-key", "id.pub");
      Cards.checkAndExtract(folder.resolve("2.img"), machine.boot);
      // What Raspberry Pi OS's initramfs does to Imager's files, and what FAT's mount does.
      String fixUp = "sed -i 's|/boot/|/boot/firmware/|g' cmdline.txt firstrun.sh; chmod +x *.sh";
      Shell.ok(machine.boot, "sh", "-ec", fixUp);
      machine.add(USER_DIALOG);

      machine.bootUntilItReboots();
      assertEquals(
          List.of("cmdline.txt", "config.txt", "kernel8.img"),
          List.copyOf(Cards.contents(machine.boot).keySet()));
      assertEquals(
          Cards.CMDLINE + " cfg80211.ieee80211_regdom=PT\n",
          Files.readString(machine.boot.resolve("cmdline.txt")));
      machine.boot();
      machine.await("systemctl is-active starling; test ! -e /var/lib/starling-setup");
      assertSetUp(machine);
      assertEquals("Europe/Lisbon", machine.sh("cat /etc/timezone"));
      assertEquals(Cards.KEY, machine.sh("cat /etc/starling/network.key"));
      assertEquals("640 root:starling", machine.sh("stat -c '%a %U:%G' /etc/starling/network.key"));

      machine.await("systemctl is-active multi-user.target");
      assertEquals("inactive", machine.sh("systemctl show --value -p ActiveState userconfig"));
      machine.sh("test ! -e /etc/ssh/sshd_config.d/rename_user.conf");
      assertHas(machine.sh("id starling-admin"), "(adm)", "(i2c)", "(spi)", "(gpio)");
      machine.await("runuser -u starling-admin -- journalctl -u starling | grep 'is up'");
      rejoinsWifi(machine);

      updateOverSsh(machine);
    }
  }

  @Test
  void cloudInitAcceptsTheUserDataAndRunsItBesideImagersSettings() throws Exception {
    try (Machine machine = Machine.likePi(folder.resolve("machine"))) {
      provision("--boot", Cards.trixie(machine.boot));
      machine.boot();
      assertHas(machine.sh("cloud-init schema --config-file /boot/firmware/user-data"), "Valid");
      machine.sh("rm /etc/cloud/cloud-init.disabled");
      machine.pullThePlug();
      machine.boot();
      machine.await("test -e /var/lib/cloud/instance/boot-finished");
      assertFalse(Files.exists(machine.boot.resolve("starling")));
      assertSetUp(machine);
      machine.sh("id ada; test -e /run/from-imager; test -e /etc/from-imager");
      machine.await("systemctl is-active starling; test ! -e /var/lib/starling-setup");
    }
  }

  private static void assertSetUp(Machine machine) throws Exception {
    assertEquals("cafe-roof-2\ncafe-roof-2", machine.sh("hostname; cat /etc/hostname"));
    assertHas(machine.sh("grep 127.0.1.1 /etc/hosts"), "cafe-roof-2");
    assertHas(machine.sh("NetworkManager --print-config"), "wifi.powersave=2");
    String show = "nmcli --escape no --show-secrets --get-values %s connection show starling";
    machine.await(show.formatted("connection.id"));
    assertEquals(Cards.WIFI + "\n", machine.run(show.formatted("802-11-wireless.ssid")).output());
    String derive =
        "python3 -c 'import hashlib, sys; print(hashlib.pbkdf2_hmac(\"sha1\","
            + " *map(bytes.fromhex, sys.argv[1:]), 4096, 32).hex())' %s %s";
    // On a busy machine nmcli now and then prints a secret before it has arrived, as an empty line.
    String[] stored = {""};
    String psk = show.formatted("802-11-wireless-security.psk");
    Shell.await(
        () -> {
          stored[0] = machine.sh(psk);
          return !stored[0].isEmpty();
        },
        () -> "no key is stored");
    assertEquals(machine.sh(derive.formatted(hex("it's a $ecret"), hex(Cards.WIFI))), stored[0]);
  }

  /**
   * The machine has no Wi-Fi device, so nmcli is real but for the device's state and the joining.
   */
  private static void rejoinsWifi(Machine machine) throws Exception {
    assertEquals("active", machine.sh("systemctl is-active starling-wifi.timer"));
    machine.sh(
        """
        nmcli connection add type wifi con-name preconfigured ssid imager
        nmcli connection add type wifi con-name unused ssid other autoconnect no
        cat >/usr/local/bin/nmcli <<'END'
        #!/bin/sh
        case $* in
        *'device status') cat /run/devices ;;
        *'connection up uuid'*) /usr/bin/nmcli -g connection.id connection show uuid "$6" >>/run/tried; exit 4 ;;
        *) exec /usr/bin/nmcli "$@" ;;
        esac
        END
        chmod +x /usr/local/bin/nmcli
        """);
    String run =
        ": >/run/tried; echo wifi:%s >/run/devices; systemctl start starling-wifi; cat /run/tried";
    assertEquals("", machine.sh(run.formatted("connected")));
    assertEquals("starling\npreconfigured", machine.sh(run.formatted("disconnected")));
  }

  private static String hex(String text) {
    return HexFormat.of().formatHex(text.getBytes(UTF_8));
  }

  private void updateOverSsh(Machine machine) throws Exception {
    machine.await("systemctl is-active ssh");
    Cli.write(folder, "known", "127.0.0.1 " + machine.sh("cat /etc/ssh/ssh_host_ed25519_key.pub"));
    // Node 1 is switched off: nothing listens on its port.
    Cli.write(
        folder,
        "ssh.conf",
        """
        Host pi1
          Port 2
        Host *
          HostName 127.0.0.1
          IdentityFile %s/id
          IdentitiesOnly yes
          IdentityAgent none
          UserKnownHostsFile %<s/known
        """
            .formatted(folder));
    String pid = machine.unit("MainPID");
    // As Imager's account is: sudo wants its password.
    String rule = "echo 'starling-admin ALL=(ALL) %s ALL' >/etc/sudoers.d/starling-admin";
    machine.sh(rule.formatted("") + "; chpasswd <<'END'\nstarling-admin:it's a $ecret\nEND");
    assertHas(update(machine, "--node", 2).output(), "wants a password");
    Cli.write(folder, "wrong", "guess\n");
    assertHas(
        update(machine, "--node", 2, "--sudo-password-file=wrong").output(),
        "refused the password");
    Tool good =
        update(machine, "--all", "--sudo-password-file=password", "--set", "estimator.horizon=12");
    machine.sh(rule.formatted("NOPASSWD:"));
    assertHas(good.output(), "node 1: not updated", "node 2: updated", "updated: --node 1\n");
    assertEquals(1, good.status());
    assertNotEquals(pid, machine.unit("MainPID"));
    assertHas(machine.sh("cat /proc/" + machine.unit("MainPID") + "/cmdline"), "horizon=12");

    String installed = "cat /etc/starling/arguments /usr/bin/starling; dpkg-query -W starling";
    String before = machine.sh(installed);
    assertHas(update(machine, "--node", 1, "--ssh-host", "pi2").output(), "machine is node 2");

    // This version says that it is ready, and then dies.
    String breakIt =
        """
        dpkg-deb --raw-extract "$0" bad
        sed -i 's/^Version: .*/Version: 99/' bad/DEBIAN/control
        sed -i 's/^exec .*/& --steps 1/' bad/usr/bin/starling
        dpkg-deb -Znone --build bad bad.deb
        """;
    Shell.ok(folder, "sh", "-ec", breakIt, Cards.builtPackage());
    Tool bad = update(machine, "--node", "2,1", "--package", "bad.deb", "--settle", "60s");
    assertHas(bad.output(), "node 2: did not come up; rolled back", "node 2 stopped", "--node 2,1");
    assertFalse(bad.output().contains("updating node 1"), bad.output());
    assertEquals(1, bad.status());
    assertEquals(before, machine.sh(installed));
    assertEquals("active", machine.unit("ActiveState"));
    assertEquals("", machine.sh("dpkg --verify starling; find /var/tmp -name 'starling.*'"));
    loseTheSensor(machine);
    assertEquals(before, machine.sh(installed));
    loseTheConnection(machine);
    assertEquals(before, machine.sh(installed));
  }

  /** The new file names a chip that the machine does not have. */
  private void loseTheSensor(Machine machine) throws Exception {
    machine.await("starling status | grep 'recorded ok'");
    String file = Files.readString(network);
    String chip = "sensor = [{driver='sht4x', measures={t='temperature'}}]";
    Files.writeString(network, file.replaceAll("sensor = .*", chip));
    Tool worse = update(machine, "--node", 2);
    Files.writeString(network, file);
    assertHas(worse.output(), "[sensor_fault since", "sensor 1 was fine before", "rolled back");
    assertEquals(1, worse.status());
  }

  private void loseTheConnection(Machine machine) throws Exception {
    Path out = folder.resolve("lost");
    ProcessBuilder command =
        updating(machine, "--node", 2, "--package", "bad.deb", "--settle", "60s");
    Process provision = command.redirectErrorStream(true).redirectOutput(out.toFile()).start();
    try {
      machine.await("test -e /var/lib/starling-previous/unsettled");
      provision.children().forEach(ProcessHandle::destroyForcibly);
      Shell.await(() -> !provision.isAlive(), () -> "provision went on waiting");
    } finally {
      provision.destroyForcibly();
    }
    assertHas(Files.readString(out), "node 2: went silent");
    machine.await("test ! -e /var/lib/starling-previous/unsettled; systemctl is-active starling");
    assertHas(machine.sh("cat /var/log/starling-update.log"), "Setting up starling (99)");
  }

  private Tool update(Machine machine, Object... flags) throws IOException {
    return Shell.run(updating(machine, flags));
  }

  private ProcessBuilder updating(Machine machine, Object... flags) {
    List<String> command = new ArrayList<>(machine.network());
    command.addAll(Cli.process("provision", network, "--update").command());
    command.addAll(List.of("--ssh-config", "ssh.conf", "--ssh-user", "starling-admin"));
    for (Object flag : flags) {
      command.add(flag.toString());
    }
    if (!command.contains("--ssh-host")) {
      command.add("--ssh-host=pi{id}");
    }
    if (!command.contains("--settle")) {
      command.add("--settle=1s");
    }
    return new ProcessBuilder(command).directory(folder.toFile());
  }
}
