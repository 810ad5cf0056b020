package starling.sensor.chip;

import java.util.ArrayList;
import java.util.List;
import starling.sensor.Channel;
import starling.sensor.Settings;

/**
 * The channels that a network file wants, out of those that a sensor offers.
 *
 * @since 0.1.0
 */
public final class Selection {
  private final List<Channel> channels = new ArrayList<>();
  private final int[] sources;
  private final int offeredCount;

  /**
   * Matches the names, and records each unknown one as a problem.
   *
   * @param settings the sensor's table in the network file
   * @param wanted the names in the network file, in order
   * @param offered all of the sensor's channels
   */
  public Selection(Settings settings, List<String> wanted, List<Channel> offered) {
    List<String> names = offered.stream().map(Channel::name).toList();
    offeredCount = offered.size();
    sources = new int[wanted.size()];
    for (int i = 0; i < sources.length; i++) {
      int source = names.indexOf(wanted.get(i));
      if (source < 0) {
        settings.unknown("measures", wanted.get(i), names);
      }
      sources[i] = Math.max(source, 0);
      channels.add(offered.get(sources[i]));
    }
  }

  /** {@return the wanted channels, in order} */
  public List<Channel> channels() {
    return List.copyOf(channels);
  }

  /** {@return the number of wanted channels} */
  public int size() {
    return sources.length;
  }

  /**
   * {@return where a wanted channel is among those offered}
   *
   * @param wanted its index among the wanted channels
   */
  public int source(int wanted) {
    return sources[wanted];
  }

  /**
   * {@return whether an offered channel is wanted}
   *
   * @param offered its index among the offered channels
   */
  public boolean wants(int offered) {
    for (int source : sources) {
      if (source == offered) {
        return true;
      }
    }
    return false;
  }

  int offeredCount() {
    return offeredCount;
  }
}
