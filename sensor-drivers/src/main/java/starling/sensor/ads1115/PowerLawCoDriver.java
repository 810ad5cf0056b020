package starling.sensor.ads1115;

import java.util.List;
import java.util.OptionalInt;
import org.jetbrains.annotations.ApiStatus;
import starling.sensor.Channel;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.chip.ChipSetup;
import starling.sensor.chip.Pins;
import starling.sensor.chip.Selection;

/** The {@code co-power-law} driver: a metal-oxide element such as the MQ-7 or MiCS-5524. */
@ApiStatus.Internal
public final class PowerLawCoDriver implements Driver {
  private static final double EMULATED_NOISE_VOLTS = 0.002;

  /** While its heater is high, the emulated element reads this many times too much. */
  private static final double EMULATED_HOT_FACTOR = 3;

  @Override
  public String name() {
    return "co-power-law";
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    AnalogWiring wiring = AnalogWiring.read(settings, context, 6.144, 128);
    PowerLaw law = PowerLaw.read(settings);
    wiring.checkDivider(settings, "divider", law.supplyVolts(), wiring.input().divider());
    OptionalInt heater = Pins.read(settings, "heater_pin", context);
    if (heater.isPresent() && !law.cycled()) {
      settings.problem("heater_pin", "only part = \"mq7\" has a heater cycle: remove this key");
    }
    long warmUpNanos = settings.nanos("warm_up", 0);
    Channel co = new Channel("co", "ppm", 0).atLeast(0);
    Selection selection =
        new Selection(
            settings, channels, List.of(heater.isPresent() ? co.averaged() : wiring.aged(co)));
    wiring.carries(context, wiring.cadence().perSecond());
    return new ChipSetup(
        selection,
        node -> new PowerLawCoSensor(node.board(), selection, wiring, law, heater, warmUpNanos),
        (board, world) ->
            wiring.connect(
                board,
                nowNanos -> {
                  boolean hot = heater.isPresent() && board.isHigh(heater.getAsInt());
                  return law.volts(world.value("co", nowNanos) * (hot ? EMULATED_HOT_FACTOR : 1));
                },
                EMULATED_NOISE_VOLTS));
  }
}
