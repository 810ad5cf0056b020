package starling.provision;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static starling.provision.Shell.assertHas;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;
import org.yaml.snakeyaml.Yaml;
import starling.cli.Cli;
import starling.testkit.Needs;

/** What provision writes, and what it refuses. {@link FirstBootIT} boots the result. */
class ProvisionTest {
  @TempDir private Path folder;
  private Path network;
  private Path boot;
  private Path debian;

  @BeforeEach
  void writeNetwork() throws IOException {
    network = Cards.network(folder);
    boot = folder.resolve("bootfs");
    debian = Cli.write(folder, "any.deb", "!<arch>\ndebian-binary   ");
  }

  private Object[] provision(Object... flags) {
    return Stream.concat(Stream.of("provision", network, "--package", debian), Stream.of(flags))
        .toArray();
  }

  private Object[] card(Object... flags) {
    return provision(
        Stream.concat(Stream.of("--node", 2, "--boot", boot), Stream.of(flags)).toArray());
  }

  private String read(String name) throws IOException {
    return Files.readString(boot.resolve(name));
  }

  private void assertRefused(String message, Object... arguments) throws IOException {
    Map<String, String> before = Cards.contents(boot);
    assertHas(Cli.refused(arguments), message);
    assertEquals(before, Cards.contents(boot));
  }

  @Test
  void addsToImagersFirstrunAndTwiceIsTheSameAsOnce() throws IOException {
    Cards.bookworm(boot);
    assertHas(Cli.ok(card("--wifi-country", "pt")).out(), "cafe-roof-2", "firstrun");
    Map<String, String> once = Cards.contents(boot);
    assertEquals(
        Cards.IMAGER_FIRSTRUN, read("firstrun.sh").replaceFirst("sh .*first-boot.*\n(rm )", "$1"));
    assertEquals(
        Cards.CMDLINE + " cfg80211.ieee80211_regdom=PT" + Cards.IMAGER_RUN + "\n",
        read("cmdline.txt"));
    assertHas(read("config.txt"), Cards.CONFIG, "[all]\ndtparam=i2c_arm=on\ndtparam=spi=on\n");
    Cli.ok(card("--wifi-country", "pt"));
    assertEquals(once, Cards.contents(boot));
  }

  @Test
  void keepsEverySettingOfImagersUserDataHoweverItWasSaved() throws IOException {
    Cards.trixie(boot);
    assertHas(Cli.ok(card("--hostname", "{id}")).out(), "cloud-init");
    Map<String, String> once = Cards.contents(boot);
    Map<String, Object> expected = new Yaml().load(Cards.IMAGER_USER_DATA);
    expected.put("hostname", "2");
    String script = "/boot/firmware/starling/first-boot.sh";
    expected.put(
        "bootcmd",
        List.of(List.of("touch", "/run/from-imager"), "test ! -e " + script + " || sh " + script));
    assertEquals(expected, new Yaml().load(read("user-data")));
    assertEquals(Cards.CMDLINE + "\n", read("cmdline.txt"));

    Cli.ok(card("--hostname", "{id}"));
    assertEquals(once, Cards.contents(boot));
    Files.writeString(
        boot.resolve("user-data"), Cards.IMAGER_USER_DATA.replace("\n", "\r\n"), UTF_16);
    Cli.write(boot, "config.txt", "\uFEFF" + Cards.CONFIG.replace("\n", "\r\n"));
    Cli.ok(card("--hostname", "{id}"));
    assertEquals(once, Cards.contents(boot));
  }

  @Test
  void aCardThatNobodyCanReachIsNotCalledReady() throws IOException {
    Cards.blank(boot);
    Cli stock = Cli.ok(card());
    assertHas(stock.out(), "is written as", "but has no login over ssh and no Wi-Fi");
    assertHas(stock.err(), "--ssh-key FILE", "--wifi NAME");
    assertHas(
        Cli.ok(card("--wifi", "x", "--wifi-open", "--wifi-country", "GB")).out(),
        "has no login over ssh\n");
    Path key = Cli.write(folder, "id.pub", "ssh-ed25519 AAAAC3 me\n");
    assertHas(Cli.ok(card("--ssh-key", key)).out(), "but has no Wi-Fi");

    String settings =
        "imager_custom enable_ssh\n/usr/lib/userconf-pi/userconf 'ada' 'x'\nimager_custom set_wlan 'a' 'b' 'GB'\n";
    Cli.write(boot, "firstrun.sh", Cards.IMAGER_FIRSTRUN.replace("set +e\n", settings));
    assertHas(Cli.ok(card()).out(), "is ready as");

    Cli.write(boot, "user-data", "#cloud-config\n#ssh_pwauth: true\n#password: x\n");
    Cli.write(boot, "network-config", "#  wifis:\n#    wlan0:\n#      access-points:\n");
    assertHas(Cli.ok(card()).out(), "no login over ssh and no Wi-Fi");
    Cli.write(boot, "user-data", Cards.IMAGER_USER_DATA);
    Cli.write(boot, "network-config", "wifis:\n  wlan0:\n    access-points:\n      a: {}\n");
    assertHas(Cli.ok(card()).out(), "is ready as");
  }

  @Test
  void aBusyBusIsSetTo400KilohertzOnlyWhileItsNodeNeedsIt() throws IOException {
    Cards.blank(boot);
    Cli.ok(card());
    String plain = read("config.txt");
    String gyro = "node.2.sensor=[{driver='mpu6050', sample_rate=500, measures={t='rate_z'}}]";
    Cli.ok(card("--set", gyro));
    assertHas(read("config.txt"), plain, "\ndtparam=i2c_arm_baudrate=400000\n");
    Cli.ok(card());
    assertEquals(plain, read("config.txt"));
  }

  @Test
  void carriesWhatOtherSensorsNeedAndOpensOnlyTheirDevices() throws IOException {
    Cards.blank(boot);
    Path home = network.getParent();
    String sensors =
        """
        node.2.sensor=[
          {driver='linux', device='28-0316a2795aff', measures={t='temperature'}},
          {driver='linux', device='28-0316a2795b00', measures={t='temperature'}},
          {driver='linux', device='bme680@1-0077', measures={t='temperature'}},
          {driver='command', command=['./read me.sh', '/dev/ttyUSB0'], measures={t='t'}}]
        """
            .replace("\n", "");
    assertRefused("cannot be read", card("--set", sensors));
    Cli.write(home, "read me.sh", "#!/bin/sh\n");
    assertRefused("under a plain name", card("--set", sensors));
    Cli.write(home, "read.sh", "#!/bin/sh\n");
    Cli.ok(card("--set", sensors.replace("read me", "read")));
    assertEquals("#!/bin/sh\n", read("starling/etc/read.sh"));
    assertHas(
        read("config.txt"),
        "lines\ndtoverlay=w1-gpio,gpiopin=4\ndtoverlay=i2c-sensor,bme680,addr=0x77\n#");
    assertHas(
        read("starling/etc/service.conf"), "DeviceAllow=\nDeviceAllow=char-ttyUSB rw\n", "dialout");
    assertFalse(read("starling/etc/service.conf").matches("(?s).*(i2c|spi|gpio).*"));

    String plugged = "node.2.sensor=[{driver='aht20', measures={t='temperature'}}]";
    Cli.write(Files.createDirectory(home.resolve("plugins")), "broken.jar", "text");
    assertRefused("broken.jar is not a readable jar", card("--set", plugged));
    Files.delete(home.resolve("plugins/broken.jar"));
    Path jar = ExamplePlugin.buildBeside(home);
    Cli.ok(card("--set", plugged));
    assertEquals(-1, Files.mismatch(jar, boot.resolve("starling/etc/plugins/aht20__1_.jar")));
    assertFalse(read("config.txt").contains("dtoverlay=w1"));
    assertHas(
        Cli.ok("probe", network, "--node=2", "--emulate", "--set", plugged).out(), "aht20: ok");
    assertHas(
        Cli.ok("simulate", network, "--runs=1", "--set=simulation.steps=50", "--set", plugged)
            .out(),
        "ufir");
  }

  @Test
  void takesTheStockUserDataWhichIsAllComments() throws IOException {
    Cli.write(Cards.blank(boot), "user-data", "#cloud-config\n\n#hostname: raspberrypi\n");
    Cli.ok(card());
    assertHas(read("user-data"), "#cloud-config\nhostname: cafe-roof-2\nbootcmd:\n");
  }

  @Test
  void carriesNamedFilesAndOverridesSoThatTheCopyStandsAlone() throws IOException {
    Cards.blank(boot);
    Path key = Files.move(network.resolveSibling("network.key"), folder.resolve("elsewhere.key"));
    Cli.ok(card("--set", "network.key_file=" + key, "--set", "network.period=7s"));
    Files.delete(key);
    Files.delete(folder.resolve("bench: 1.csv"));
    List<String> arguments = read("starling/etc/arguments").lines().skip(1).toList();
    assertEquals("--node=2", arguments.get(0));
    Path copy = boot.resolve("starling/etc/network.toml");
    assertHas(Cli.ok("check", copy, arguments.get(1), arguments.get(2)).out(), "1 key", "every 7s");
  }

  @Test
  void derivesTheWifiKeyOfIeee80211sOwnExample() throws IOException {
    Cards.blank(boot);
    Path password = Cli.write(folder, "password", "\uFEFFpassword\r\n");
    Cli.ok(card("--wifi", "IEEE", "--wifi-password-file", password, "--wifi-country", "GB"));
    assertHas(
        read("starling/wifi.nmconnection"),
        "ssid=73;69;69;69;\n",
        "psk=f42c6fc52df0ebef9ebb4b90b38a5f902e83fe1b135a70e23aed762e9710a12e\n");
  }

  @Test
  void namesAHostAfterItsAddressAndFillsSeveralReaders() throws IOException {
    Cards.blank(folder.resolve("card1"));
    Cards.blank(folder.resolve("card2"));
    String address = "node.2.address=shed.local:7401";
    Cli.ok(provision("--all", "--boot", folder.resolve("card{id}"), "--set", address));
    assertEquals("cafe-roof-1", Card.pendingHostName(folder.resolve("card1")));
    assertEquals("shed", Card.pendingHostName(folder.resolve("card2")));
  }

  @Test
  void refusesMistakesAndLeavesTheCardAlone() throws IOException {
    Cards.blank(boot);
    Path junk = Cli.write(folder, "junk", "short\n");
    assertRefused("--node ID or --all", provision("--boot", boot));
    assertRefused("say where to", provision("--all"));
    assertRefused("no node 9", provision("--node", "2,9", "--boot", boot));
    assertRefused("not a Raspberry Pi OS boot", provision("--node", 1, "--boot", folder));
    assertRefused("{id}", provision("--all", "--boot", boot, "--hostname", "pi"));
    assertRefused("letters, digits", card("--hostname", "a$(id)"));
    assertRefused("--wifi-country GB", card("--wifi", "x", "--wifi-open"));
    assertRefused("ISO 3166", card("--wifi-country", "UK"));
    assertRefused("32 bytes", card("--wifi", "é".repeat(17), "--wifi-open"));
    assertRefused("8 to 63", card("--wifi", "x", "--wifi-password-file", junk));
    Path legacy = Files.writeString(folder.resolve("legacy"), "pässword", ISO_8859_1);
    assertRefused("not UTF-8", card("--wifi", "x", "--wifi-password-file", legacy));
    assertRefused("public keys", card("--ssh-key", junk));
    assertRefused(".tar.gz", card("--java", junk));
    assertRefused("for --update", card("--settle", "1s"));
    assertRefused("no other machine", card("--set", "node.1.address=127.0.0.1:7401"));
    assertRefused("does not exist", card("--set", "network.key_file=lost.key"));
    assertRefused("no FAT partition", provision("--all", "--image", junk, "--out", boot));

    Cli.write(boot, "firstrun.sh", "#!/bin/sh\nreboot\n");
    assertRefused("no safe place", card());
    Cli.write(boot, "cmdline.txt", "rootwait systemd.run=/boot/mine.sh");
    assertRefused("already has systemd.run=/boot/mine.sh", card());
    Cli.write(boot, "user-data", "#!/bin/sh\n");
    assertRefused("#cloud-config", card());
    Cli.write(boot, "user-data", "#cloud-config\nusers: [\n");
    assertRefused("not YAML", card());
    Cards.trixie(boot);
    Cli.write(Files.createDirectory(boot.resolve("starling")), "notes.txt", "mine");
    assertRefused("move it away", card());
  }

  @Test
  void checksAJavaArchiveBeforeItGoesOnACard() throws IOException {
    Needs.program("tar");
    Cards.blank(boot);
    Cli.write(Files.createDirectories(folder.resolve("jre/bin")), "java", "");
    Cli.write(folder, "jre/release", "JAVA_VERSION=\"11.0.2\"\n");
    Shell.ok(folder, "tar", "-czf", "java.tgz", "jre");
    assertRefused("not Java 17", card("--java", folder.resolve("java.tgz")));
    Cli.write(
        folder, "jre/release", "JAVA_VERSION=\"21\"\nOS_NAME=\"Linux\"\nOS_ARCH=\"x86_64\"\n");
    Shell.ok(folder, "tar", "-czf", "java.tgz", "jre");
    assertHas(Cli.ok(card("--java", folder.resolve("java.tgz"))).err(), "is for Linux x86_64");
  }

  @Test
  void everyNodesCopyOfAPackedImagePassesFsckAndCanBeProvisionedAgain() throws IOException {
    Path image = Cards.image(folder, Cards.trixie(boot));
    Path packed = folder.resolve("os.img.xz");
    try (OutputStream out =
        new XZOutputStream(Files.newOutputStream(packed), new LZMA2Options(0))) {
      Files.copy(image, out);
    }
    Path out = folder.resolve("my cards@@1");
    Cli.ok(provision("--all", "--image", packed, "--out", out));
    assertEquals(2, out.toFile().list().length);
    assertRefused("already exists", provision("--all", "--image", packed, "--out", out));

    Path again = folder.resolve("again.img");
    Cli.ok(provision("--node", 2, "--image", out.resolve("cafe-roof-1.img"), "--out", again));
    Cli.ok(card());
    for (Path copy : List.of(again, out.resolve("cafe-roof-2.img"))) {
      Path extracted = folder.resolve("from-" + copy.getFileName());
      Cards.checkAndExtract(copy, extracted);
      assertEquals(Cards.contents(boot), Cards.contents(extracted));
    }

    try (RandomAccessFile file = new RandomAccessFile(image.toFile(), "rw")) {
      file.setLength(Cards.BOOT_OFFSET * 3);
    }
    Path cut = folder.resolve("cut.img");
    assertRefused("cut short", provision("--node", 1, "--image", image, "--out", cut));
    assertFalse(Files.exists(cut));
  }
}
