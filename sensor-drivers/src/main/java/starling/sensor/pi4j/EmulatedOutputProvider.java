package starling.sensor.pi4j;

import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalOutputBase;
import com.pi4j.io.gpio.digital.DigitalOutputConfig;
import com.pi4j.io.gpio.digital.DigitalOutputProviderBase;
import com.pi4j.io.gpio.digital.DigitalState;
import starling.sensor.bus.Board;
import starling.sensor.bus.OutputPin;

/** Pi4J outputs that drive the pins of emulated chips. */
final class EmulatedOutputProvider extends DigitalOutputProviderBase {
  private final Board chips;

  EmulatedOutputProvider(Board chips) {
    super("emulated-digital-output", "Emulated outputs");
    this.chips = chips;
  }

  @Override
  public DigitalOutput create(DigitalOutputConfig config) {
    OutputPin pin = chips.output(config.address());
    DigitalOutput output =
        new DigitalOutputBase(this, config) {
          @Override
          public DigitalOutput state(DigitalState level) {
            pin.set(level.isHigh());
            return super.state(level);
          }
        };
    context.registry().add(output);
    return output;
  }
}
