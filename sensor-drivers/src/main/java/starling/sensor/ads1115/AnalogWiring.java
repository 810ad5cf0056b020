package starling.sensor.ads1115;

import java.util.List;
import starling.sensor.Channel;
import starling.sensor.DriverContext;
import starling.sensor.Settings;
import starling.sensor.bus.BusTraffic;
import starling.sensor.chip.Address;
import starling.sensor.chip.Cadence;
import starling.sensor.chip.Nanos;
import starling.sensor.emulation.EmulatedBoard;

/**
 * How a sensor is connected to a converter, which other sensors may share.
 *
 * @param vdd the converter's supply, above which an input reads wrong without clipping
 */
record AnalogWiring(Address address, Input input, double vdd, long periodNanos) {
  static final List<Integer> ADDRESSES = List.of(0x48, 0x49, 0x4A, 0x4B);
  private static final double MAX_VDD = 5.5;
  private static final long MIN_SPACING_NANOS = 50 * Nanos.MILLISECOND;

  /**
   * Where the emulated negative input of a pair sits, as amplifiers put it at half their supply.
   */
  private static final double COMMON_VOLTS = 1.65;

  static AnalogWiring read(
      Settings settings, DriverContext context, double fullScale, int dataRate) {
    Address address = Address.read(settings, ADDRESSES);
    if (context.claim("the ADS1115 at " + address)) {
      address.claim(settings, context);
    }
    Input input = Input.read(settings, fullScale, dataRate);
    if (!context.claim("input " + input.plus() + " at " + address)) {
      settings.problem(
          "input",
          "another sensor uses input " + input.plus() + " of this ADS1115: choose another");
    }
    return new AnalogWiring(
        address, input, settings.number("vdd", MAX_VDD, 2, MAX_VDD), context.periodNanos());
  }

  /** When the input is read. A turn has room for a second conversion, as a cross-check. */
  Cadence cadence() {
    long turnNanos = 2 * input.worstNanos();
    return new Cadence(periodNanos, Math.max(MIN_SPACING_NANOS, 4 * turnNanos), turnNanos);
  }

  /** States the traffic of so many conversions a second, or of as many as the chip can make. */
  void carries(DriverContext context, double perSecond) {
    int cycles = BusTraffic.transfer(3) + 2 * BusTraffic.exchange(1, 2);
    address.carries(
        context, Math.min(perSecond, 1e9 / input.worstNanos()) * cycles, BusTraffic.FAST_HERTZ);
  }

  /** The channel, with the age that readings have on that cadence. */
  Channel aged(Channel channel) {
    return channel.aged(cadence().ageInPeriods());
  }

  /** Records a problem if a sensor's supply, divided down, could harm the converter. */
  void checkDivider(Settings settings, String key, double supplyVolts, double divider) {
    if (supplyVolts / divider > vdd + 0.3) {
      settings.problem(
          key,
          "a sensor on "
              + supplyVolts
              + " V can drive the input above the ADS1115's supply of "
              + vdd
              + " V: fit a divider, and write its ratio as `"
              + key
              + "`");
    }
  }

  /** The emulated converter at this address, which is added if it is not yet there. */
  Ads1115Emulator converter(EmulatedBoard board) {
    return board.chips().stream()
        .filter(chip -> chip.bus() == address.bus() && chip.address() == address.device())
        .filter(Ads1115Emulator.class::isInstance)
        .map(Ads1115Emulator.class::cast)
        .findFirst()
        .orElseGet(() -> board.add(new Ads1115Emulator(board, address)));
  }

  /** Connects an emulated sensor's output, with its noise in volts, through the divider. */
  void connect(EmulatedBoard board, Ads1115Emulator.Signal sensor, double noiseVolts) {
    Ads1115Emulator converter = converter(board);
    double common = input.minus() == Input.GROUND ? 0 : COMMON_VOLTS;
    if (input.minus() != Input.GROUND) {
      converter.connect(input.minus(), nowNanos -> common, 0);
    }
    converter.connect(
        input.plus(),
        nowNanos -> common + sensor.volts(nowNanos) / input.divider(),
        noiseVolts / input.divider());
  }
}
