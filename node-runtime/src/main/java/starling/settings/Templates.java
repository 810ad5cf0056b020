package starling.settings;

import java.util.List;
import java.util.Map;

/** Fills tables from others. Each key keeps the line that it came from, for messages. */
public final class Templates {
  private Templates() {}

  /** Gives a table a copy of each of a template's keys. */
  public static void copy(Section template, Section table) {
    template.entries.forEach(
        (key, entry) -> {
          if (entry.value() instanceof Section inner) {
            Section copied = table.child(key, entry.origin());
            copy(inner, copied);
            table.entries.put(key, new Section.Entry(copied, entry.origin()));
          } else {
            table.entries.put(key, entry);
          }
        });
  }

  /**
   * Replaces each list whose key has this suffix, in a table and those within, by one of its items
   * under the key without it. The index counts round and round.
   */
  public static void pickFromLists(Section table, String suffix, int index) {
    for (Map.Entry<String, Section.Entry> each : Map.copyOf(table.entries).entrySet()) {
      Section.Entry entry = each.getValue();
      String key = each.getKey();
      if (entry.value() instanceof Section inner) {
        pickFromLists(inner, suffix, index);
      } else if (key.endsWith(suffix) && entry.value() instanceof List<?> list && !list.isEmpty()) {
        table.entries.remove(key);
        table.entries.put(
            key.substring(0, key.length() - suffix.length()),
            new Section.Entry(list.get(index % list.size()), entry.origin()));
      }
    }
  }
}
