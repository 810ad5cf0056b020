package starling.doctor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import starling.config.BusLoad;
import starling.config.NodeConfig;
import starling.provision.DeviceRules;
import starling.radio.lora.RadioWiring;
import starling.sensor.bus.BusStatus;
import starling.sensor.chip.Address;
import starling.sensor.kernel.DeviceException;
import starling.sensor.kernel.GpioChip;
import starling.sensor.kernel.SpiDevice;

/** The buses and pins that one node needs, and who may use them. */
public final class BusChecks {
  private final SystemView system;
  private final Findings findings;
  private final Set<String> groups = new TreeSet<>(Set.of("adm"));

  /** Checks of a machine. */
  public BusChecks(SystemView system, Findings findings) {
    this.system = system;
    this.findings = findings;
  }

  /** Makes them all, for a node and its LoRa board if it has one. */
  public void run(NodeConfig node, @Nullable RadioWiring radio) {
    node.buses().forEach(this::i2c);
    if (radio != null) {
      spi(radio);
    }
    if (radio != null || !node.pins().isEmpty()) {
      gpio();
    }
    groups();
  }

  /** Whether the installed service may open the devices that its node needs. */
  public void serviceRules(List<String> needed) {
    String dropIn = system.read(DeviceRules.INSTALLED);
    List<String> missing = new ArrayList<>(needed);
    missing.removeAll(dropIn.isEmpty() ? DeviceRules.OF_THE_PACKAGE : dropIn.lines().toList());
    missing.removeAll(
        system
            .run("systemctl", "cat", "starling")
            .lines()
            .dropWhile(line -> !line.endsWith("/override.conf"))
            .toList());
    if (!missing.isEmpty()) {
      findings.fail(
          "service",
          "it may not open all that the network file needs: run `starling provision --update`, or with \"sudo systemctl edit starling\" add under [Service]: "
              + String.join(" and ", missing));
    }
  }

  private void i2c(BusLoad load) {
    String topic = "I2C bus " + load.bus();
    String device = "/dev/i2c-" + load.bus();
    if (!isThere(topic, device, "i2c", BusStatus.NO_BUS.advice(load.bus(), 0))) {
      return;
    }
    byte[] stated =
        system
            .read("/sys/bus/i2c/devices/i2c-" + load.bus() + "/of_node/clock-frequency")
            .getBytes(ISO_8859_1);
    int hertz = stated.length == Integer.BYTES ? ByteBuffer.wrap(stated).getInt() : 0;
    String fix =
        (load.bus() == Address.DEFAULT_BUS
                    ? ": set dtparam=i2c_arm_baudrate=%d"
                    : ": give its overlay baudrate=%d")
                .formatted(load.hertz())
            + " in /boot/firmware/config.txt, and reboot";
    if (hertz <= 0) {
      findings.unchecked(topic, device + " is there, but its clock is not known");
    } else if (hertz > load.maxHertz()) {
      findings.fail(topic, "its " + hertz / 1000 + " kHz is more than a chip on it allows" + fix);
    } else if (load.isCrowded(hertz) && hertz < load.hertz()) {
      findings.fail(topic, "the chips fill " + load.describe(hertz) + fix);
    } else {
      findings.ok(topic, "the chips fill " + load.describe(hertz));
    }
  }

  private void spi(RadioWiring radio) {
    String device = "/dev/spidev" + radio.spiBus() + "." + radio.spiDevice();
    if (isThere("SPI", device, "spi", SpiDevice.absence(radio.spiBus(), radio.spiDevice()))) {
      findings.ok("SPI", device);
    }
  }

  private void gpio() {
    groups.add("gpio");
    try (GpioChip chip = GpioChip.open()) {
      findings.ok("GPIO", chip.toString());
    } catch (DeviceException e) {
      findings.fail("GPIO", e.advice());
    }
  }

  /** Root can open any device, so what counts is whether the service's group can. */
  private boolean isThere(String topic, String device, String group, String absence) {
    groups.add(group);
    PosixFileAttributes file;
    try {
      file = Files.readAttributes(system.path(device), PosixFileAttributes.class);
    } catch (IOException | UnsupportedOperationException e) {
      findings.fail(topic, absence);
      return false;
    }
    boolean open =
        file.permissions().contains(PosixFilePermission.OTHERS_WRITE)
            || (file.group().getName().equals(group)
                && file.permissions().contains(PosixFilePermission.GROUP_WRITE));
    if (!open) {
      findings.fail(
          topic,
          "the group %1$s, which the service is in, may not use %2$s: add the udev rule KERNEL==\"%3$s\", GROUP=\"%1$s\", MODE=\"0660\""
              .formatted(group, device, device.substring("/dev/".length())));
    }
    return open;
  }

  private void groups() {
    String held = system.run("id", "-Gn");
    List<String> missing = new ArrayList<>(groups);
    missing.removeAll(List.of(held.split(" ", -1)));
    if (held.isEmpty()) {
      findings.unchecked("groups", "`id` cannot be run");
    } else if (system.run("id", "-u").equals("0")) {
      findings.ok("groups", "root needs none");
    } else if (missing.isEmpty()) {
      findings.ok("groups", "you are in " + String.join(", ", groups));
    } else {
      findings.warn(
          "groups",
          "`probe` and `journalctl` will fail for you: run \"sudo usermod -aG "
              + String.join(",", missing)
              + " $USER\", then log out and in again");
    }
  }
}
