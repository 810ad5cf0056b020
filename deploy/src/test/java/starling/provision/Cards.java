package starling.provision;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import starling.cli.Cli;
import starling.testkit.Needs;

/** Boot partitions and images laid out as Raspberry Pi OS and its Imager leave them. */
final class Cards {
  static final String KEY = "5a".repeat(32);
  static final String WIFI = " Bob's \"$HOME\" `id` \\n;#1 ";
  static final String CONFIG = "#dtparam=spi=on\ndtoverlay=vc4-kms-v3d\n\n[cm4]\notg_mode=1\n";
  static final String CMDLINE = "console=tty1 root=PARTUUID=5e3da3da-02 rootfstype=ext4 rootwait";
  static final String IMAGER_RUN =
      " systemd.run=/boot/firstrun.sh systemd.run_success_action=reboot"
          + " systemd.unit=kernel-command-line.target";
  static final String IMAGER_FIRSTRUN =
      """
      #!/bin/bash
      set +e
      echo from-imager >/etc/hostname
      echo Europe/Lisbon >/etc/timezone
      rm -f /boot/firstrun.sh
      sed -i 's| systemd.run.*||g' /boot/cmdline.txt
      exit 0
      """;
  static final String IMAGER_USER_DATA =
      """
      #cloud-config
      hostname: from-imager
      manage_etc_hosts: true
      apt:
        conf: |
          Acquire {
            Check-Date "false";
          };
      users:
      - name: ada
        shell: /bin/bash
        lock_passwd: false
        passwd: $5$salt$not.a.real/hash
      ssh_pwauth: yes
      write_files:
      - {path: /etc/from-imager, content: "a: b", permissions: '0600'}
      bootcmd:
        - [ touch, /run/from-imager ]
      """;
  static final long BOOT_OFFSET = 2048 * 512;

  private Cards() {}

  static Path builtPackage() throws IOException {
    try (Stream<Path> files = Files.list(Needs.CHECKOUT.resolve("deploy/target"))) {
      Path found = files.filter(file -> file.toString().endsWith(".deb")).findFirst().orElse(null);
      Needs.that(found != null, "the package, which -Dquick leaves out");
      return found;
    }
  }

  /** Two nodes that find each other, with a key and a recording that is in another folder. */
  static Path network(Path folder) throws IOException {
    Path home = Files.createDirectories(folder.resolve("net"));
    Cli.write(home, "network.key", KEY + "\n");
    Cli.write(folder, "bench: 1.csv", "T\n20\n20.1\n19.9\n");
    String sensor = "sensor = [{driver='recorded', file='../bench: 1.csv', measures={t='T'}}]\n";
    return Cli.write(
        home,
        "field.toml",
        "network = { name = 'Café roof', period = '200ms', key_file = 'network.key' }\n"
            + "model = { type = 'polynomial', order = 0, axes = ['t'] }\n"
            + ("[[node]]\nid = 1\n" + sensor)
            + ("[[node]]\nid = 2\n" + sensor));
  }

  static Path blank(Path boot) throws IOException {
    Files.createDirectories(boot);
    Cli.write(boot, "config.txt", CONFIG);
    Cli.write(boot, "cmdline.txt", CMDLINE + "\n");
    Cli.write(boot, "kernel8.img", "a kernel");
    return boot;
  }

  static Path bookworm(Path boot) throws IOException {
    Cli.write(blank(boot), "cmdline.txt", CMDLINE + IMAGER_RUN);
    Cli.write(boot, "firstrun.sh", IMAGER_FIRSTRUN);
    return boot;
  }

  static Path trixie(Path boot) throws IOException {
    Cli.write(blank(boot), "user-data", IMAGER_USER_DATA);
    Cli.write(boot, "meta-data", "dsmode: local\ninstance-id: imager\n");
    Cli.write(boot, "network-config", "version: 2\nethernets: {}\n");
    return boot;
  }

  /** An image with an MBR, a FAT32 partition that holds a folder's files, and an ext4 root. */
  static Path image(Path folder, Path boot) throws IOException {
    Needs.program("mcopy");
    String script =
        """
        truncate -s 136M os.img
        printf '2048,262144,c\\n,,83\\n' | "$1" -q os.img
        "$2" -F 32 -s 1 -n bootfs --offset 2048 os.img 131072
        "$3" -q -F -E offset=$((264192 * 512)) os.img 7M
        MTOOLS_SKIP_CHECK=1 mcopy -i os.img@@1M "$0"/* ::
        """;
    Path sfdisk = Needs.program("sfdisk");
    Shell.ok(
        folder,
        "sh",
        "-ec",
        script,
        boot,
        sfdisk,
        Needs.program("mkfs.fat"),
        Needs.program("mkfs.ext4"));
    return folder.resolve("os.img");
  }

  /** Checks both file systems of an image, and copies out the boot partition's files. */
  static void checkAndExtract(Path image, Path boot) throws IOException {
    Path folder = image.getParent();
    Shell.ok(folder, "dd", "if=" + image, "of=fat", "bs=1M", "skip=1", "count=128", "conv=sparse");
    Shell.ok(folder, Needs.program("fsck.fat"), "-n", "fat");
    Shell.ok(folder, Needs.program("e2fsck"), "-fn", image + "?offset=" + 264192 * 512);
    Shell.ok(folder, "mcopy", "-s", "-i", "fat", "::*", Files.createDirectories(boot));
    Files.delete(folder.resolve("fat"));
  }

  /** The text of each file below a folder. */
  static Map<String, String> contents(Path folder) throws IOException {
    Map<String, String> all = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        all.put(folder.relativize(file).toString(), Files.readString(file));
      }
    }
    return all;
  }
}
