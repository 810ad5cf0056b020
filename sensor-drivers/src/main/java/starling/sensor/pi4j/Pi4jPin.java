package starling.sensor.pi4j;

import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalState;
import org.jspecify.annotations.Nullable;
import starling.sensor.bus.OutputPin;

/** An output that is requested when first set, at that level, so that it does not glitch. */
final class Pi4jPin implements OutputPin {
  private final Pi4jBoard board;
  private final int gpio;
  private @Nullable DigitalOutput output;

  Pi4jPin(Pi4jBoard board, int gpio) {
    this.board = board;
    this.gpio = gpio;
  }

  @Override
  public boolean set(boolean high) {
    DigitalState state = high ? DigitalState.HIGH : DigitalState.LOW;
    try {
      if (output == null) {
        output = board.createOutput(gpio, state);
      }
      output.state(state);
      return true;
    } catch (RuntimeException | LinkageError e) {
      return false;
    }
  }
}
