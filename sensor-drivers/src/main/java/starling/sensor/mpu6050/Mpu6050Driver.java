package starling.sensor.mpu6050;

import java.util.List;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;
import starling.sensor.Channel;
import starling.sensor.DriverContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.bus.BusTraffic;
import starling.sensor.bus.I2cDevice;
import starling.sensor.chip.Address;
import starling.sensor.chip.ChipDriver;
import starling.sensor.chip.ChipSetup;
import starling.sensor.chip.GyroSettings;
import starling.sensor.chip.RegisterPort;
import starling.sensor.chip.Selection;
import starling.sensor.chip.Sleeper;

/** The {@code mpu6050} driver. */
@ApiStatus.Internal
public final class Mpu6050Driver implements ChipDriver {
  @Override
  public String name() {
    return "mpu6050";
  }

  @Override
  public List<Integer> addresses() {
    return List.of(0x68, 0x69);
  }

  @Override
  public List<String> mainChannels() {
    return List.of("rate_z");
  }

  @Override
  public Optional<String> identify(I2cDevice device, Sleeper sleeper) {
    int id = new RegisterPort(device).read(MpuVariant.WHO_AM_I);
    return Optional.ofNullable(MpuVariant.withId(id))
        .map(part -> "%s, ID 0x%02X".formatted(part.label, id));
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    Address address = Address.read(settings, addresses()).claim(settings, context);
    GyroSettings gyro = GyroSettings.read("gyro at " + address, settings, context);
    Ranges ranges = Ranges.read(settings);
    Selection selection = new Selection(settings, channels, offered(ranges));
    address.carries(
        context,
        1e9 / gyro.intervalNanos() * BusTraffic.exchange(1, Mpu6050Sensor.BURST_BYTES),
        BusTraffic.FAST_HERTZ);
    return new ChipSetup(
        selection,
        node -> new Mpu6050Sensor(node.board(), address, selection, gyro, ranges),
        (board, world) ->
            board.add(new Mpu6050Emulator(board, address, gyro.heldStill(board, world))));
  }

  /** In the order of the chip's registers. */
  private static List<Channel> offered(Ranges ranges) {
    double acceleration = ranges.metresPerSecondSquared((short) 1);
    double rate = ranges.degreesPerSecond((short) 1);
    return List.of(
        new Channel("accel_x", "m/s2", acceleration).averaged(),
        new Channel("accel_y", "m/s2", acceleration).averaged(),
        new Channel("accel_z", "m/s2", acceleration).averaged(),
        Channel.temperature(1 / 340.0).averaged(),
        new Channel("rate_x", "deg/s", rate).averaged(),
        new Channel("rate_y", "deg/s", rate).averaged(),
        new Channel("rate_z", "deg/s", rate).averaged());
  }
}
