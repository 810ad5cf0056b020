package starling.sensor.pi4j;

import com.pi4j.io.i2c.I2C;
import com.pi4j.io.i2c.I2CConfig;
import com.pi4j.io.i2c.I2CProviderBase;
import starling.sensor.bus.Board;

/** Pi4J devices that lead to emulated chips. */
final class EmulatedI2cProvider extends I2CProviderBase {
  private final Board chips;

  EmulatedI2cProvider(Board chips) {
    super("emulated-i2c", "Emulated I2C");
    this.chips = chips;
  }

  @Override
  public I2C create(I2CConfig config) {
    I2C device = new EmulatedI2c(this, config, chips.i2c(config.bus(), config.device()));
    context.registry().add(device);
    return device;
  }
}
