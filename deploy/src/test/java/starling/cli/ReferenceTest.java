package starling.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import starling.fusion.registry.Estimators;
import starling.sensor.driver.Drivers;
import starling.testkit.Needs;

/** Keeps the manual complete: every key, estimator, command and flag is in it. */
class ReferenceTest {
  /** A getter of a table, or a helper that is handed one, with a key as its first text. */
  private static final Pattern KEY_IN_SOURCE =
      Pattern.compile(
          "\\.(?:text|choice|flag|integer|number|positive|numbers|integers|texts|matrix|nanos|path|table|tables|has|require)"
              + "\\(\\s*\"(\\w+)\"|\\(\\s*(?:table|settings|section|each)\\s*,\\s*\"(\\w+)\"");

  private static final Pattern PAGE_LINK = Pattern.compile("]\\(([\\w-]+\\.md)");

  @TempDir Path folder;

  private static String page(String name) throws IOException {
    return Files.readString(Needs.CHECKOUT.resolve("docs/" + name));
  }

  private static List<String> absent(Set<String> words, String text) {
    return words.stream()
        .filter(
            word ->
                !Pattern.compile("[`\\[.]" + Pattern.quote(word) + "[`\\].]").matcher(text).find())
        .toList();
  }

  /** Keys are found in the source, and by asking {@code check} what it expected for a wrong one. */
  @Test
  void listsEveryKey() throws IOException {
    Set<String> keys = new TreeSet<>();
    for (String module : List.of("sensor-drivers", "node-runtime", "deploy")) {
      try (Stream<Path> files = Files.walk(Needs.CHECKOUT.resolve(module + "/src/main/java"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          String source = Files.readString(file);
          if (source.contains("Section") || source.contains("Settings")) {
            KEY_IN_SOURCE
                .matcher(source)
                .results()
                .forEach(key -> keys.add(key.group(key.group(1) == null ? 2 : 1)));
          }
        }
      }
    }
    Path file = folder.resolve("network.toml");
    Cli.ok("init", file);
    Drivers.all()
        .forEach(driver -> keys.addAll(expected(file, "node.sensor", "driver=" + driver.name())));
    Estimators.all().forEach(type -> keys.addAll(type.keys()));
    keys.addAll(expected(file, "radio", "type=sx1262"));
    keys.addAll(expected(file, "node.sensor.bias", "drift_per_hour=1"));
    assertTrue(keys.containsAll(List.of("horizon", "busy_pin", "xshut", "burst_loss", "broker")));
    assertEquals(List.of(), absent(keys, pagesOfKeys()));
  }

  /** The page on the network file, and those to which its last section sends the reader. */
  private static String pagesOfKeys() throws IOException {
    String reference = page("network-file.md");
    String pointers = reference.substring(reference.indexOf("## Keys on other pages"));
    StringBuilder text = new StringBuilder(reference);
    for (MatchResult link : PAGE_LINK.matcher(pointers).results().toList()) {
      text.append(page(link.group(1)));
    }
    return text.toString();
  }

  private static List<String> expected(Path file, String table, String setting) {
    String said =
        Cli.refused("check", file, "--set", table + "." + setting, "--set", table + ".qqqqqqqq=1");
    return Pattern.compile("qqqqqqqq is an unknown key; use one of (.*)")
        .matcher(said)
        .results()
        .flatMap(list -> Stream.of(list.group(1).split(", ", -1)))
        .toList();
  }

  @Test
  void describesEveryEstimator() throws IOException {
    Set<String> names = new TreeSet<>(Estimators.all().stream().map(type -> type.name()).toList());
    assertEquals(List.of(), absent(names, page("estimators.md") + page("biases.md")));
  }

  @Test
  void namesEveryCommandAndFlagAndEachHelpHasAnExample() throws IOException {
    StringBuilder manual = new StringBuilder();
    for (Path page : ManualTest.pages()) {
      manual.append(Files.readString(page));
    }
    List<String> missing = new ArrayList<>();
    for (CommandLine command : new CommandLine(Main.class).getSubcommands().values()) {
      String name = command.getCommandName();
      if (name.equals("help") || command.getCommandSpec().usageMessage().hidden()) {
        continue;
      }
      assertTrue(page("commands.md").contains("| `" + name), name);
      assertTrue(
          Pattern.compile("Example:\\R +starling " + name)
              .matcher(Cli.ok(name, "--help").out())
              .find(),
          name);
      command.getCommandSpec().options().stream()
          .filter(option -> !option.hidden() && manual.indexOf(option.longestName()) < 0)
          .forEach(option -> missing.add(name + " " + option.longestName()));
    }
    assertEquals(List.of(), missing);
    assertTrue(Cli.ok("--version").out().startsWith("starling "));
  }
}
