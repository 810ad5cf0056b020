package starling.sensor.chip;

import java.util.ArrayList;
import java.util.List;
import starling.sensor.Channel;
import starling.sensor.Settings;

/** The channels that a network file wants, out of those that a sensor offers. */
public final class Selection {
  private final List<Channel> channels = new ArrayList<>();
  private final int[] sources;
  private final int offeredCount;

  /** Matches the names, and records each unknown one as a problem. */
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

  /** The wanted channels, in order. */
  public List<Channel> channels() {
    return List.copyOf(channels);
  }

  /** The number of wanted channels. */
  public int size() {
    return sources.length;
  }

  /** Where a wanted channel is among those offered. */
  public int source(int wanted) {
    return sources[wanted];
  }

  /** Whether an offered channel is wanted. */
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
