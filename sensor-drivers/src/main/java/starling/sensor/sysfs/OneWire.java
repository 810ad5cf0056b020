package starling.sensor.sysfs;

import static starling.sensor.SensorCounter.CRC_ERRORS;
import static starling.sensor.SensorCounter.INVALID_SAMPLES;

import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A 1-Wire thermometer, such as a DS18B20, as the kernel's w1_therm shows it. */
final class OneWire {
  /** A family code and a serial number, which is also the folder's name. */
  static final String SERIAL = "\\p{XDigit}{2}-\\p{XDigit}{12}";

  /** The name of the hwmon device that repeats each thermometer. */
  static final String HWMON_NAME = "w1_slave_temp";

  /** What the chip holds from power-on. A true 85.000 C is lost with it. */
  private static final int POWER_ON = 85_000;

  /** The chip is rated to 125 C, and gives 127.94 when it had too little power to convert. */
  private static final int MOST = 127_000;

  private static final Pattern ANSWER =
      Pattern.compile("(?s)([^\\n]*) (YES|NO)\\s*\\n.*t=(-?\\d{1,6})");
  private static final String WIRING = ": check its wiring, its supply and the 4.7 kilohm pull-up";

  private OneWire() {}

  /** Reads {@code w1_slave}, which has the scratchpad, the CRC's outcome and the temperature. */
  static double read(Path file) throws IOException, BadReading {
    String text = Attribute.text(file);
    Matcher answer = ANSWER.matcher(text);
    if (text.lines().findFirst().orElse("").strip().endsWith("NO")) {
      throw new BadReading(CRC_ERRORS, "the thermometer's answers fail their CRC" + WIRING);
    }
    // A data line that is held low gives zeros, whose CRC is right.
    if (!answer.matches()
        || (answer.group(1).startsWith("00 ".repeat(9)) && answer.group(3).equals("0"))) {
      throw new BadReading(INVALID_SAMPLES, "the thermometer gives no temperature" + WIRING);
    }
    return celsius(Integer.parseInt(answer.group(3)));
  }

  static double celsius(double thousandths) throws BadReading {
    if (thousandths == POWER_ON || thousandths > MOST) {
      throw new BadReading(
          INVALID_SAMPLES,
          "the thermometer gives 85 C or 127.9 C, as it does when it has not measured" + WIRING);
    }
    return thousandths / 1000;
  }
}
