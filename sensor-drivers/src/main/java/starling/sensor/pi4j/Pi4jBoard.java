package starling.sensor.pi4j;

import com.pi4j.Pi4J;
import com.pi4j.context.Context;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalState;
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

/**
 * Buses and pins through Pi4J. Providers are named, never detected: on a board that it does not
 * know, detection can choose a mock. Buses and pins have a context each, so that a node with no
 * pins never loads the GPIO library, and trouble there leaves the buses working.
 */
public final class Pi4jBoard implements Board {
  private final Platform platform;

  /** Pi4J keeps an id taken even after its device is closed, so each is created only once. */
  private final Map<String, I2cDevice> devices = new HashMap<>();

  private final Map<Integer, OutputPin> pins = new HashMap<>();
  private @Nullable Context busContext;
  private @Nullable Context pinContext;

  Pi4jBoard(Platform platform) {
    this.platform = platform;
  }

  /** This machine's buses (linuxfs) and pins (gpiod). Touches nothing until a sensor asks. */
  public static Board linux() {
    return new Pi4jBoard(new LinuxPlatform(Path.of("/dev")));
  }

  /** Emulated chips behind Pi4J. Each call is a new start of the host. */
  public static Board emulated(EmulatedBoard chips) {
    return new Pi4jBoard(new EmulatedPlatform(chips.direct()));
  }

  @Override
  public I2cDevice i2c(int bus, int address) {
    return devices.computeIfAbsent(id(bus, address), id -> new Pi4jDevice(this, bus, address));
  }

  @Override
  public OutputPin output(int gpio) {
    return pins.computeIfAbsent(gpio, number -> new Pi4jPin(this, number));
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
  public void close() {
    try {
      shutDown(busContext);
    } finally {
      shutDown(pinContext);
    }
  }

  BusStatus access(int bus) {
    return platform.access(bus);
  }

  I2C createDevice(int bus, int address) {
    if (busContext == null) {
      busContext = newContext(platform.i2cProvider());
    }
    return busContext
        .i2c()
        .create(
            I2C.newConfigBuilder(busContext).id(id(bus, address)).bus(bus).device(address).build());
  }

  DigitalOutput createOutput(int gpio, DigitalState initial) {
    if (pinContext == null) {
      pinContext = newContext(platform.outputProvider());
    }
    return pinContext
        .dout()
        .create(
            DigitalOutput.newConfigBuilder(pinContext)
                .id("gpio-" + gpio)
                .address(gpio)
                .initial(initial)
                .build());
  }

  private static String id(int bus, int address) {
    return "i2c-" + bus + "-" + address;
  }

  /** Pi4J's own shutdown hook would close the buses under a node that is still stopping. */
  private static Context newContext(Provider<?, ?, ?> provider) {
    return Pi4J.newContextBuilder().noAutoDetect().disableShutdownHook().add(provider).build();
  }

  private static void shutDown(@Nullable Context context) {
    if (context != null && !context.isShutdown()) {
      context.shutdown();
    }
  }
}
