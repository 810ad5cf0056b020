package starling.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import starling.sensor.Driver;
import starling.sensor.driver.Plugins;
import starling.settings.Section;

/**
 * Looks among the plug-ins for a driver that is not built in. No jar is loaded for a file that
 * needs none.
 */
final class PluginSearch {
  private PluginSearch() {}

  /**
   * Finds the driver that a table names, and has {@code provision} carry its folder's jars.
   *
   * @return the drivers of the folder that has it; or else all that were seen
   */
  static List<Driver> find(Section table, String name) {
    List<Path> folders = new ArrayList<>(List.of(Plugins.commonFolder()));
    if (table.isFromFile()) {
      folders.add(0, table.folder().resolve(Plugins.FOLDER));
    }
    List<Driver> seen = new ArrayList<>();
    for (Path folder : folders) {
      Plugins plugins = Plugins.in(folder);
      if (plugins.drivers().stream().anyMatch(driver -> driver.name().equals(name))) {
        plugins.faults().forEach(fault -> table.warn("driver", fault));
        plugins.jars().forEach(jar -> table.carry(Plugins.FOLDER + "/" + portable(jar), jar));
        return plugins.drivers();
      }
      plugins.faults().forEach(fault -> table.problem("driver", fault));
      seen.addAll(plugins.drivers());
    }
    return seen;
  }

  /** A name that a card's FAT keeps. */
  private static String portable(Path jar) {
    return String.valueOf(jar.getFileName()).replaceAll("^\\W|[^\\w.-]", "_");
  }
}
