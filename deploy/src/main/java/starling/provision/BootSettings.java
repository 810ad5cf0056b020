package starling.provision;

import java.util.ArrayList;
import java.util.List;
import starling.config.BusLoad;
import starling.config.NodeConfig;
import starling.sensor.bus.BusTraffic;
import starling.sensor.chip.Address;

/**
 * What one node's sensors need in config.txt, beyond the buses being on.
 *
 * @param lines for config.txt
 * @param notes what the user must see to, as it depends on the wiring
 */
record BootSettings(List<String> lines, List<String> notes) {
  /** The settings for a node. */
  static BootSettings of(NodeConfig node) {
    List<String> lines = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    for (BusLoad load : node.buses()) {
      boolean fast = load.hertz() > BusTraffic.STANDARD_HERTZ;
      if (load.bus() != Address.DEFAULT_BUS) {
        notes.add(
            "node %d uses I2C bus %d: add its overlay to config.txt yourself%s"
                .formatted(node.id(), load.bus(), fast ? ", with baudrate=" + load.hertz() : ""));
      } else if (fast) {
        lines.add("dtparam=i2c_arm_baudrate=" + load.hertz());
      }
    }
    node.overlays().forEach(overlay -> lines.add("dtoverlay=" + overlay));
    return new BootSettings(List.copyOf(lines), List.copyOf(notes));
  }
}
