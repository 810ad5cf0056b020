package starling.sensor.pi4j;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.sensor.chip.Nanos.SECOND;

import com.pi4j.io.i2c.I2C;
import com.pi4j.io.i2c.I2CProvider;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.sensor.Health;
import starling.sensor.Rig;
import starling.sensor.Tap;
import starling.sensor.bus.Board;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.OutputPin;
import starling.sensor.bus.SharedParts;
import starling.sensor.driver.Drivers;
import starling.sensor.probe.Scan;

/** The adapter on this machine. Pi4J's real I2C provider is tested on arm64, with the jar. */
class Pi4jBoardTest {
  private final Rig rig = new Rig(SECOND);
  private BusStatus access = BusStatus.OK;

  private final class Gated implements Platform {
    private final Platform chips = new EmulatedPlatform(rig.chips.direct());

    @Override
    public I2CProvider i2cProvider() {
      return chips.i2cProvider();
    }

    @Override
    public OutputPin output(int gpio) {
      return chips.output(gpio);
    }

    @Override
    public BusStatus access(int bus) {
      return access;
    }

    @Override
    public long nowNanos() {
      return rig.now;
    }

    @Override
    public SharedParts shared() {
      return chips.shared();
    }
  }

  @Test
  void aMissingBusIsAStatusWithItsFix(@TempDir Path noDevices) {
    try (Board board = new Pi4jBoard(new LinuxPlatform(noDevices))) {
      Scan scan = Scan.of(board, 1, Drivers.all(), nanos -> {});
      assertEquals(BusStatus.NO_BUS, scan.status());
      assertTrue(scan.status().advice(1, 0).contains("dtparam=i2c_arm=on"));
    }
  }

  @Test
  void aBusThatBecomesUsableIsTakenUp() {
    access = BusStatus.NO_PERMISSION;
    rig.boards = chips -> new Pi4jBoard(new Gated());
    Rig.Slot sht = rig.add("sht4x", Map.of(), "temperature");
    rig.run(5 * SECOND);
    assertEquals(Health.FAILED, sht.sensor.health());
    assertTrue(sht.sensor.problem().contains("usermod -aG i2c"));
    access = BusStatus.OK;
    rig.await(sht, 4 * SECOND);
    rig.board().close();
  }

  @Test
  void aNackIsAStatusAndDevicesAreCreatedOnce() {
    rig.add("sht4x", Map.of());
    Board board = Pi4jBoard.emulated(rig.chips);
    assertSame(board.i2c(1, 0x44), board.i2c(1, 0x44));
    assertEquals(BusStatus.NACK, Tap.send(board, 0x45, "94"));
    assertEquals(BusStatus.OK, Tap.send(board, 0x44, "94"));
    board.close();
    board.close();
  }

  @Test
  void theEmulatingProviderServesRegisterCallsToo() {
    rig.add("vl53l0x", Map.of());
    try (Pi4jBoard board = (Pi4jBoard) Pi4jBoard.emulated(rig.chips)) {
      I2C chip = board.createDevice(1, 0x29);
      assertEquals(0xEE, chip.readRegister(0xC0));
      chip.writeRegister(0x44, new byte[] {9, 1, 2}, 1, 2);
      byte[] bytes = new byte[3];
      chip.readRegister(0x44, bytes, 1, 2);
      assertEquals("00 01 02", Tap.HEX.formatHex(bytes));
    }
  }

  /** On a board that it does not know, Pi4J would choose the mock over the real providers. */
  @Test
  void theMockPluginIsNotOnTheClassPath() {
    assertThrows(
        ClassNotFoundException.class, () -> Class.forName("com.pi4j.plugin.mock.MockPlugin"));
  }
}
