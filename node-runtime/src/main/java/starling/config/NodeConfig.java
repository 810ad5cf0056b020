package starling.config;

import java.util.Arrays;
import java.util.List;
import starling.node.SensorPlan;

/**
 * One [[node]] table. Arrays are not to be changed.
 *
 * @param position in metres; empty if the file states none
 * @param listensToAll whether it has no list of neighbours
 * @param neighbours the ids on that list, in rising order
 * @param buses the I2C buses that its sensors use
 * @param pins the GPIO pins that they and its alerts drive
 * @param overlays what they need in config.txt, after dtoverlay=
 * @param devices the other files under /dev that they open
 */
public record NodeConfig(
    int id,
    double[] position,
    boolean listensToAll,
    int[] neighbours,
    List<SensorPlan> sensors,
    List<BusLoad> buses,
    List<Integer> pins,
    List<String> overlays,
    List<String> devices) {

  /** Whether it accepts another node's frames. */
  public boolean listensTo(int other) {
    return listensToAll ? other != id : Arrays.binarySearch(neighbours, other) >= 0;
  }
}
