package starling.sensor.scd4x;

import java.util.ArrayList;
import java.util.List;
import starling.sensor.Settings;

/**
 * What the chip is told at each start. Nothing is persisted: its memory lasts 2000 writes.
 *
 * @param writes the commands that set it up, in order
 * @param recalibrationPpm the air's true level for one forced recalibration; 0 for none
 */
record Scd4xSettings(boolean lowPower, List<Write> writes, int recalibrationPpm) {
  /** A command and its argument. */
  record Write(int command, int argument) {}

  static Scd4xSettings read(Settings settings) {
    double offsetCelsius = settings.number("temperature_offset", 4, 0, 20);
    int hectopascals = settings.integer("pressure", 0, 700, 1200);
    List<Write> writes = new ArrayList<>();
    writes.add(
        new Write(Scd4x.SET_TEMPERATURE_OFFSET, (int) Math.round(offsetCelsius * 0xFFFF / 175)));
    writes.add(new Write(Scd4x.SET_ALTITUDE, settings.integer("altitude", 0, 0, 3000)));
    writes.add(
        new Write(Scd4x.SET_SELF_CALIBRATION, settings.flag("self_calibration", true) ? 1 : 0));
    if (hectopascals != 0) {
      writes.add(new Write(Scd4x.SET_PRESSURE, hectopascals));
    }
    if (settings.has("pressure") && settings.has("altitude")) {
      settings.problem("altitude", "`pressure` overrides it: keep one of the two");
    }
    return new Scd4xSettings(
        settings.flag("low_power", false),
        List.copyOf(writes),
        settings.integer("recalibrate_to", 0, 350, 5000));
  }
}
