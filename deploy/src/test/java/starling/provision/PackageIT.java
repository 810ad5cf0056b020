package starling.provision;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.provision.Shell.assertHas;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Cli;
import starling.sensor.emulation.World;

/** The package's whole life in a clean Debian root, under a real systemd. */
class PackageIT {
  private static final int MOST_RESIDENT_KB = 64_000;

  @Test
  void installsRunsUpgradesAndPurges(@TempDir Path folder) throws Exception {
    try (Machine machine = Machine.clean(folder)) {
      Files.copy(Cards.builtPackage(), machine.boot.resolve("starling.deb"));
      machine.boot();
      machine.sh("apt-get install -y --no-install-recommends /boot/firmware/starling.deb");
      assertEquals("inactive", machine.unit("ActiveState"), "it waits to be configured");
      assertEquals("", machine.sh("dpkg --verify starling"));
      assertEquals("", machine.sh("systemd-analyze verify --recursive-errors=no starling.service"));
      machine.sh("systemd-analyze security --threshold=25 starling.service");
      assertHas(machine.sh("runuser -u nobody -- starling demo --seconds 6"), " ok");
      assertEquals("--wifi-country", machine.sh(completion("provision --wifi-c")));

      runAsAService(machine);
      provisionFromTheInstalledPackage(machine);
      upgrade(machine);
      runAPluginAndAScript(machine);

      machine.sh("dpkg --remove starling; test -s /etc/starling/network.key");
      assertEquals("", machine.sh("dpkg --purge starling >/dev/null"));
      assertEquals(
          "",
          machine.sh(
              "find / -xdev -iname '*starling*'; grep starling /etc/passwd /etc/group || true;"
                  + " grep -lx java /proc/*/comm 2>/dev/null || true"));
    }
  }

  private static String completion(String typed) {
    return """
        set +e; . /usr/share/bash-completion/completions/starling
        COMP_LINE='starling %s'; COMP_WORDS=($COMP_LINE); COMP_CWORD=2
        _complete_starling 2>/dev/null; echo "${COMPREPLY[@]}"
        """
        .formatted(typed);
  }

  /** The hardened unit lets a node run, within its memory, and restarts one that freezes. */
  private static void runAsAService(Machine machine) throws Exception {
    machine.sh(
        """
        cd /etc/starling
        cp /usr/share/starling/examples/greenhouse.toml network.toml
        starling init --key network.key; chown starling network.key
        printf '%s\\r\\n' '# bench' --node=1 --emulate '--set=network.key_file = network.key' >arguments
        mkdir /run/systemd/system/starling.service.d
        printf '[Service]\\nWatchdogSec=5\\nRestartSec=0\\n' >/run/systemd/system/starling.service.d/a.conf
        systemctl daemon-reload; systemctl start starling
        """);
    String ready = machine.unit("WatchdogTimestampMonotonic");
    machine.await("systemctl show starling | grep WatchdogTimestampMonotonic= | grep -v " + ready);
    String pid = machine.unit("MainPID");
    assertEquals("starling", machine.sh("stat -c %U /proc/" + pid));
    assertHas(machine.sh("cat /proc/" + pid + "/status"), "Seccomp:\t2", "NoNewPrivs:\t1");
    int peakKb = Integer.parseInt(machine.sh("grep VmHWM /proc/" + pid + "/status | tr -dc 0-9"));
    assertTrue(peakKb <= MOST_RESIDENT_KB, peakKb + " kB resident");

    Tool doctor = machine.run("starling doctor | tr -s ' '; exit ${PIPESTATUS[0]}");
    assertHas(doctor.output(), "ok sensor 1 sht4x", "FAILED neighbour", "node 2 ");
    assertEquals(1, doctor.status());

    machine.sh("kill -STOP " + pid);
    machine.await("journalctl -u starling | grep 'Watchdog timeout'");
    machine.await("test ! -e /proc/" + pid + "; systemctl is-active starling");
    machine.await("test $(grep -c 'is up' /var/lib/starling/node-1.log) -ge 2");
    machine.sh("rm -r /run/systemd/system/starling.service.d");
  }

  /** With no .deb at hand, provision makes one of what is installed. */
  private static void provisionFromTheInstalledPackage(Machine machine) throws Exception {
    Path home = Cards.network(machine.boot).getParent();
    ExamplePlugin.buildBeside(home);
    Cli.write(home, "read.sh", "#!/bin/sh\nprintf 't=%s\\n' \"$(cat /sys/class/net/lo/mtu)\"\n");
    Cards.blank(machine.boot.resolve("card"));
    machine.sh(
        """
        cd /boot/firmware
        starling provision net/field.toml --node 1 --boot card --set model.axes=[t,mtu] --set status.port=0 \\
          --set "node.1.sensor=[{driver='aht20', measures={t='temperature'}}, {driver='command', command=['./read.sh'], measures={mtu='t'}}]"
        dpkg-deb --raw-extract starling.deb built
        dpkg-deb --raw-extract card/starling/starling.deb repacked
        diff -r --exclude control built repacked
        diff <(sort built/DEBIAN/control | grep .) <(sort repacked/DEBIAN/control)
        rm -r built repacked
        """);
  }

  /** The card's configuration goes in as first boot would put it, and runs under the real unit. */
  private static void runAPluginAndAScript(Machine machine) throws Exception {
    machine.sh(
        """
        cd /boot/firmware/card/starling; chmod -R a-x+X etc
        (. ./steps.sh; install_configuration etc); systemctl restart starling
        """);
    machine.await("starling status | grep 'mtu = 65536'");
    assertHas(machine.sh("starling status"), "aht20 failed");
    assertEquals("DeviceAllow=char-i2c rw", machine.sh("systemctl show -p DeviceAllow starling"));
    String run =
        """
        cd /tmp
        starling run /etc/starling/network.toml --node 1 --emulate --steps 15 --state s --set model.axes=[t] \\
          --set "node.1.sensor=[{driver='aht20', measures={t='temperature'}}]" 2>/dev/null
        rm -r s
        """;
    String[] last =
        machine.sh(run).lines().reduce((earlier, later) -> later).orElseThrow().split(",", -1);
    double truth =
        World.plausible(nanos -> nanos)
            .value("temperature", System.currentTimeMillis() * 1_000_000);
    assertEquals(truth, Double.parseDouble(last[2]), 0.2);
  }

  private static void upgrade(Machine machine) throws Exception {
    String kept = "cat /etc/starling/*; cat /var/lib/starling/mark";
    String before = machine.sh("echo state >/var/lib/starling/mark; " + kept);
    String pid = machine.unit("MainPID");
    machine.sh(
        """
        cd /tmp; dpkg-deb --raw-extract /boot/firmware/starling.deb next
        sed -i 's/^Version: .*/Version: 99/' next/DEBIAN/control
        dpkg-deb -Znone --build next next.deb; dpkg -i next.deb; rm -r next next.deb
        """);
    assertEquals("99", machine.sh("dpkg-query -f '${Version}' -W starling"));
    assertEquals(before, machine.sh(kept));
    assertEquals("active", machine.unit("ActiveState"));
    assertNotEquals(pid, machine.unit("MainPID"));
  }
}
