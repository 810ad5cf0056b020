package starling.sensor.emulation;

import starling.sensor.bus.Board;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.I2cDevice;
import starling.sensor.bus.OutputPin;
import starling.sensor.bus.SharedParts;

/** One run of the host on an emulated board. Its transfers allocate nothing. */
record DirectBoard(EmulatedBoard chips, SharedParts shared) implements Board {
  @Override
  public I2cDevice i2c(int bus, int address) {
    return new I2cDevice() {
      @Override
      public BusStatus write(byte[] data, int length) {
        return chips.write(bus, address, data, length);
      }

      @Override
      public BusStatus read(byte[] into, int length) {
        return chips.read(bus, address, into, length);
      }
    };
  }

  @Override
  public OutputPin output(int gpio) {
    return high -> {
      chips.setPin(gpio, high);
      return true;
    };
  }

  @Override
  public long nowNanos() {
    return chips.nowNanos();
  }

  @Override
  public void close() {
    shared.close();
  }
}
