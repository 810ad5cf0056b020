package starling.sensor.sysfs;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import starling.sensor.Channel;

/**
 * What a channel of a kernel device can measure. The factors turn the units of the kernel's ABI
 * documents (sysfs-bus-iio and sysfs-class-hwmon) into ours.
 */
enum Quantity {
  TEMPERATURE("C", "temp", 1e-3, "temp", 1e-3),
  HUMIDITY("%", "humidityrelative", 1e-3, "humidity", 1e-3),
  VOLTAGE("V", "voltage", 1e-3, "in", 1e-3),
  CURRENT("A", "current", 1e-3, "curr", 1e-3),
  POWER("W", "power", 1e-3, "power", 1e-6),
  FAN("rpm", "", 0, "fan", 1),
  /** From kilopascals. */
  PRESSURE("hPa", "pressure", 10),
  ILLUMINANCE("lx", "illuminance", 1),
  RANGE("m", "distance", 1),
  ACCEL("m/s2", "accel", 1),
  /** From radians a second. */
  RATE("deg/s", "anglvel", 180 / Math.PI),
  /** From gauss. */
  MAGN("uT", "magn", 100),
  RESISTANCE("ohm", "resistance", 1),
  /** From per cent, as is the next. */
  CO2("ppm", "concentration_co2", 1e4),
  TVOC("ppb", "concentration_voc", 1e7),
  PM1("ug/m3", "massconcentration_pm1", 1),
  PM2P5("ug/m3", "massconcentration_pm2p5", 1),
  PM10("ug/m3", "massconcentration_pm10", 1);

  /** IIO's type, with its modifier where that makes another quantity. */
  final String iioType;

  final double iioFactor;
  final String hwmonType;
  final double hwmonFactor;
  private final String unit;

  Quantity(String unit, String iioType, double iioFactor) {
    this(unit, iioType, iioFactor, "", 0);
  }

  Quantity(String unit, String iioType, double iioFactor, String hwmonType, double hwmonFactor) {
    this.unit = unit;
    this.iioType = iioType;
    this.iioFactor = iioFactor;
    this.hwmonType = hwmonType;
    this.hwmonFactor = hwmonFactor;
  }

  /**
   * The quantity of a channel such as {@code temperature}, {@code voltage_2} or {@code accel_x}.
   */
  static Optional<Quantity> of(String channel) {
    return Arrays.stream(values())
        .filter(each -> channel.matches(each.label() + "(_[a-z0-9]+){0,3}"))
        .findFirst();
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  Channel channel(String name) {
    Channel plain = new Channel(name, unit, 0);
    return switch (this) {
      case TEMPERATURE -> plain.atLeast(Channel.temperature(0).min());
      case HUMIDITY -> plain.within(0, 100);
      case VOLTAGE, CURRENT, POWER, ACCEL, RATE, MAGN -> plain;
      default -> plain.atLeast(0);
    };
  }
}
