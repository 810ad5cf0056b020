package starling.sensor.pi4j;

import com.pi4j.Pi4J;
import com.pi4j.context.Context;
import com.pi4j.io.i2c.I2C;
import com.pi4j.provider.Provider;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import starling.sensor.bus.Board;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.I2cDevice;
import starling.sensor.bus.OutputPin;
import starling.sensor.bus.SharedParts;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.kernel.GpioOutput;

/**
 * I2C buses through Pi4J, and the platform's pins. The provider is named, never detected: on a
 * board that it does not know, detection can choose a mock.
 *
 * @since 0.1.0
 */
public final class Pi4jBoard implements Board {
  private final Platform platform;

  /** Pi4J keeps an id taken even after its device is closed, so each is created only once. */
  private final Map<String, I2cDevice> devices = new HashMap<>();

  private final Map<Integer, OutputPin> pins = new HashMap<>();
  private @Nullable Context busContext;

  Pi4jBoard(Platform platform) {
    this.platform = platform;
  }

  /** {@return this machine's buses and pins} Nothing is touched until a sensor asks. */
  public static Board linux() {
    return new Pi4jBoard(new LinuxPlatform(Path.of("/dev")));
  }

  /**
   * {@return emulated chips behind Pi4J} Each call is a new start of the host.
   *
   * @param chips the emulated board
   */
  public static Board emulated(EmulatedBoard chips) {
    return new Pi4jBoard(new EmulatedPlatform(chips.direct()));
  }

  @Override
  public I2cDevice i2c(int bus, int address) {
    return devices.computeIfAbsent(id(bus, address), id -> new Pi4jDevice(this, bus, address));
  }

  @Override
  public OutputPin output(int gpio) {
    return pins.computeIfAbsent(gpio, platform::output);
  }

  @Override
  public long nowNanos() {
    return platform.nowNanos();
  }

  @Override
  public SharedParts shared() {
    return platform.shared();
  }

  @Override
  public synchronized void close() {
    shared().close();
    for (OutputPin pin : pins.values()) {
      if (pin instanceof GpioOutput line) {
        line.close();
      }
    }
    if (busContext != null && !busContext.isShutdown()) {
      busContext.shutdown();
    }
  }

  BusStatus access(int bus) {
    return platform.access(bus);
  }

  synchronized I2C createDevice(int bus, int address) {
    if (busContext == null) {
      busContext = newContext(platform.i2cProvider());
    }
    return busContext
        .i2c()
        .create(
            I2C.newConfigBuilder(busContext).id(id(bus, address)).bus(bus).device(address).build());
  }

  private static String id(int bus, int address) {
    return "i2c-" + bus + "-" + address;
  }

  /** Pi4J's own shutdown hook would close the buses under a node that is still stopping. */
  private static Context newContext(Provider<?, ?, ?> provider) {
    return Pi4J.newContextBuilder().noAutoDetect().disableShutdownHook().add(provider).build();
  }
}
