package starling.doctor;

import java.nio.file.Files;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import starling.host.SystemClock;

/** What holds for any node on this machine: the board, its supply, its clock and its Wi-Fi. */
public record BoardChecks(SystemView system, Findings findings) {
  private static final long UNDER_VOLTAGE_NOW = 1;
  private static final long UNDER_VOLTAGE_SINCE_BOOT = 1 << 16;
  private static final Pattern FLAGS = Pattern.compile("(?:throttled=0x)?(\\p{XDigit}{1,8})");
  private static final String SUPPLY_FIX =
      ", which corrupts cards and upsets sensors: use a stronger supply, or a shorter and thicker cable";

  /** The model. */
  public void board() {
    String model = system.read("/proc/device-tree/model").replace("\0", "").strip();
    if (model.startsWith("Raspberry Pi")) {
      findings.ok("board", model + "; Java for " + System.getProperty("os.arch"));
    } else {
      findings.warn(
          "board",
          "this is not a Raspberry Pi, so a header's pins will not be found: without one, use --emulate");
    }
  }

  /** The firmware remembers a dip until the next boot, and the kernel only for two seconds. */
  public void supply() {
    Matcher flags = FLAGS.matcher(system.run("vcgencmd", "get_throttled"));
    if (!flags.matches()) {
      flags =
          FLAGS.matcher(
              system.read("/sys/devices/platform/soc/soc:firmware/get_throttled").strip());
    }
    long bits = flags.matches() ? Long.parseLong(flags.group(1), 16) : 0;
    String alarm = kernelsAlarm();
    if ((bits & UNDER_VOLTAGE_NOW) != 0 || alarm.equals("1")) {
      findings.fail("supply", "the voltage is too low" + SUPPLY_FIX);
    } else if ((bits & UNDER_VOLTAGE_SINCE_BOOT) != 0) {
      findings.fail("supply", "the voltage has dipped since boot" + SUPPLY_FIX);
    } else if (flags.matches()) {
      findings.ok("supply", "no under-voltage since boot");
    } else if (alarm.equals("0")) {
      findings.ok("supply", "no under-voltage now; with sudo, earlier dips show too");
    } else {
      findings.unchecked("supply", "neither the firmware nor the kernel tells of it");
    }
  }

  private String kernelsAlarm() {
    return system.list("/sys/class/hwmon").stream()
        .map(name -> "/sys/class/hwmon/" + name)
        .filter(device -> system.read(device + "/name").strip().equals("rpi_volt"))
        .map(device -> system.read(device + "/in0_lcrit_alarm").strip())
        .findFirst()
        .orElse("");
  }

  /** Whether time stamps are true. */
  public void clock(boolean sureByNeighbour) {
    if (Files.exists(system.path("/run/systemd/timesync/synchronized"))
        || new SystemClock().synchronised()) {
      findings.ok("clock", "synchronised");
    } else if (sureByNeighbour) {
      findings.ok("clock", "not synchronised, but the node has a neighbour's time");
    } else {
      findings.warn(
          "clock",
          "not synchronised, so time stamps are unsure; estimates are not affected: give one node of the network the internet, or an NTP server");
    }
  }

  /** Power saving, which matters most where Wi-Fi carries the frames, and the way back on. */
  public void wifi(boolean carriesFrames) {
    List<String> devices =
        system.list("/sys/class/net").stream()
            .filter(name -> Files.exists(system.path("/sys/class/net/" + name + "/wireless")))
            .filter(
                name -> system.read("/sys/class/net/" + name + "/operstate").strip().equals("up"))
            .toList();
    if (devices.isEmpty()) {
      findings.unchecked(
          "Wi-Fi", "no Wi-Fi device is connected; if one should be, see `nmcli device`");
      return;
    }
    for (String device : devices) {
      String answer = system.run("iw", "dev", device, "get", "power_save");
      String dozing =
          device
              + " saves power, and so misses frames: run \"sudo iw dev "
              + device
              + " set power_save off\"; `starling provision --update` keeps it off from the next boot";
      if (answer.endsWith(": off")) {
        findings.ok("Wi-Fi", device + " is connected, with power saving off");
      } else if (!answer.endsWith(": on")) {
        findings.unchecked(
            "Wi-Fi", "the power saving of " + device + " cannot be read: install iw");
      } else if (carriesFrames) {
        findings.fail("Wi-Fi", dozing);
      } else {
        findings.warn("Wi-Fi", dozing);
      }
    }
    if (!system.run("systemctl", "is-active", "starling-wifi.timer").equals("active")) {
      findings.warn(
          "Wi-Fi",
          "nothing rejoins the network after a failed handshake: `starling provision --update` sets that up");
    }
  }
}
