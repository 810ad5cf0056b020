package starling.sensor.chip;

import org.jetbrains.annotations.ApiStatus;
import starling.sensor.DriverContext;
import starling.sensor.Settings;

/**
 * The address at which all of ST's rangers wake. Those with XSHUT and another address take turns
 * there.
 */
@ApiStatus.Internal
public final class BootAddress {
  /** The address. */
  public static final int DEVICE = 0x29;

  private BootAddress() {}

  /** Claims a ranger's own address and its turn, or records that it would be in another's way. */
  public static void claim(Address address, boolean xshut, Settings settings, DriverContext node) {
    Address boot = new Address(address.bus(), DEVICE);
    boolean movesAway = !address.equals(boot);
    if (movesAway) {
      address.claim(settings, node);
    }
    boolean joinsOthers = movesAway && xshut && !node.claim("turns at " + boot);
    if (!joinsOthers && !node.claim(boot.toString())) {
      settings.problem(
          "address",
          "every VL53L0X and VL53L1X wakes at 0x29, which another sensor on this bus needs: give each one an"
              + " `xshut` pin and an `address` of its own, such as 0x30 and 0x31");
    }
  }
}
