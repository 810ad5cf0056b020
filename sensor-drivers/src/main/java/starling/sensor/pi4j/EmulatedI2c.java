package starling.sensor.pi4j;

import com.pi4j.exception.Pi4JException;
import com.pi4j.io.i2c.I2C;
import com.pi4j.io.i2c.I2CBase;
import com.pi4j.io.i2c.I2CBusBase;
import com.pi4j.io.i2c.I2CConfig;
import com.pi4j.io.i2c.I2CProvider;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.Callable;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.I2cDevice;

/** An emulated chip as a Pi4J device. A NACK is an exception, as it is with linuxfs. */
final class EmulatedI2c extends I2CBase<EmulatedI2c.Bus> {
  private final I2cDevice chip;

  EmulatedI2c(I2CProvider provider, I2CConfig config, I2cDevice chip) {
    super(provider, config, new Bus(config));
    this.chip = chip;
  }

  @Override
  public int write(byte value) {
    return write(new byte[] {value}, 0, 1);
  }

  @Override
  public int write(byte[] data, int offset, int length) {
    check(
        chip.write(offset == 0 ? data : Arrays.copyOfRange(data, offset, offset + length), length));
    return length;
  }

  @Override
  public int read() {
    byte[] value = new byte[1];
    read(value, 0, 1);
    return value[0] & 0xFF;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) {
    byte[] into = offset == 0 ? buffer : new byte[length];
    check(chip.read(into, length));
    System.arraycopy(into, 0, buffer, offset, length);
    return length;
  }

  @Override
  public int readRegister(int register) {
    write((byte) register);
    return read();
  }

  @Override
  public int readRegister(int register, byte[] buffer, int offset, int length) {
    return readRegister(new byte[] {(byte) register}, buffer, offset, length);
  }

  @Override
  public int readRegister(byte[] register, byte[] buffer, int offset, int length) {
    write(register, 0, register.length);
    return read(buffer, offset, length);
  }

  @Override
  public int writeRegister(int register, byte value) {
    return writeRegister(register, new byte[] {value}, 0, 1);
  }

  @Override
  public int writeRegister(int register, byte[] data, int offset, int length) {
    return writeRegister(new byte[] {(byte) register}, data, offset, length);
  }

  @Override
  public int writeRegister(byte[] register, byte[] data, int offset, int length) {
    byte[] whole = Arrays.copyOf(register, register.length + length);
    System.arraycopy(data, offset, whole, register.length, length);
    return write(whole, 0, whole.length) - register.length;
  }

  private static void check(BusStatus status) {
    if (status != BusStatus.OK) {
      throw new Pi4JException(
          "Failed to execute action",
          new IOException(status == BusStatus.HUNG ? Pi4jDevice.TIMED_OUT : "Remote I/O error"));
    }
  }

  /** Pi4J's lock for grouped calls. */
  static final class Bus extends I2CBusBase {
    Bus(I2CConfig config) {
      super(config);
    }

    @Override
    public <R> R execute(I2C i2c, Callable<R> action) {
      return _execute(i2c, action);
    }
  }
}
