package starling.sensor.sysfs;

import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import starling.sensor.DriverContext;
import starling.sensor.Settings;

/** Works out which of Raspberry Pi OS's overlays makes a device appear, and claims its pin. */
final class Overlays {
  /** The chips of the overlay i2c-sensor whose parameter is also their name in sysfs. */
  private static final Set<String> I2C_SENSORS =
      Set.of(
          "aht10",
          "bh1750",
          "bme280",
          "bme680",
          "bmp180",
          "bmp280",
          "bmp380",
          "ccs811",
          "ds1621",
          "htu21",
          "lm75",
          "si7020",
          "sgp30",
          "sht3x",
          "sht4x",
          "sps30",
          "tmp102",
          "tsl4531",
          "veml6070");

  private static final Pattern ON_BUS_1 = Pattern.compile("(\\w+)(?:@1-00(\\p{XDigit}{2}))?");
  private static final Pattern PIN = Pattern.compile("\\bgpiopin=(\\d{1,2})\\b");
  private static final int USUAL_PIN = 4;

  /** The firmware cuts a line of config.txt at 98 characters. */
  private static final String FORM = "([A-Za-z0-9][\\w,=.:-]{0,87})?";

  private Overlays() {}

  static void read(Settings settings, String device, boolean oneWire, DriverContext context) {
    String overlay = settings.text("overlay", usual(settings, device, oneWire));
    if (!overlay.matches(FORM) || overlay.startsWith("dtoverlay=")) {
      settings.problem(
          "overlay",
          "write what follows dtoverlay= in config.txt, such as \"i2c-sensor,bme680,addr=0x77\"");
      return;
    }
    // Many thermometers share one wire.
    if (overlay.isEmpty() || !context.claim("overlay " + overlay)) {
      return;
    }
    context.needOverlay(overlay);
    Matcher pin = PIN.matcher(overlay);
    if (pin.find()) {
      context.reservePin(
          settings, settings.has("overlay") ? "overlay" : "pin", Integer.parseInt(pin.group(1)));
    }
  }

  private static String usual(Settings settings, String device, boolean oneWire) {
    if (oneWire || device.equals("dht11")) {
      return (oneWire ? "w1-gpio" : device)
          + ",gpiopin="
          + settings.integer("pin", USUAL_PIN, 4, 27);
    }
    Matcher chip = ON_BUS_1.matcher(device);
    if (chip.matches() && I2C_SENSORS.contains(chip.group(1))) {
      return "i2c-sensor,"
          + chip.group(1)
          + (chip.group(2) == null ? "" : ",addr=0x" + chip.group(2));
    }
    return "";
  }
}
