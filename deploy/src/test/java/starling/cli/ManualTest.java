package starling.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import starling.testkit.Needs;

/**
 * Runs the commands and checks the network files that the README and the docs show, each page in a
 * folder of its own. Simulations are cut short. A command that needs a bus, a card, a running node
 * or its recording has tests of its own, and here must only parse.
 */
class ManualTest {
  private static final Pattern COMMAND =
      Pattern.compile("(?m)^ *(?:\\$ )?(?:deploy/)?starling ((?:'[^']*'|\\\\\\n|[^'\\n])*)");
  private static final Pattern WORD = Pattern.compile("'([^']*)'|\"([^\"]*)\"|([^\\s\\\\]+)");
  private static final Pattern TOML = Pattern.compile("(?s)```toml\\n(.*?)```");
  private static final Set<String> PARSED_ONLY =
      Set.of("demo", "doctor", "probe", "provision", "status");

  @TempDir Path folder;

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Needs.CHECKOUT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(Needs.CHECKOUT.resolve("README.md")),
              docs.filter(Files::isRegularFile).sorted())
          .toList();
    }
  }

  @TestFactory
  List<DynamicTest> commandsWork() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (Path page : pages()) {
      Path home = Files.createDirectories(folder.resolve(page.getFileName().toString()));
      for (MatchResult command : COMMAND.matcher(Files.readString(page)).results().toList()) {
        tests.add(
            dynamicTest(
                page.getFileName() + ": " + command.group(1), () -> run(command.group(1), home)));
      }
    }
    assertTrue(tests.size() > 25);
    return tests;
  }

  private static void run(String line, Path home) throws IOException {
    List<String> words = new ArrayList<>();
    for (MatchResult word : WORD.matcher(line).results().toList()) {
      if (word.group().equals("#") || word.group().equals(">")) {
        break;
      }
      words.add(word.group(word.group(1) != null ? 1 : word.group(2) != null ? 2 : 3));
    }
    String command = words.get(0);
    if (PARSED_ONLY.contains(command) || line.contains("/var/lib/") || line.contains(".flight")) {
      new CommandLine(Main.class).parseArgs(words.toArray(String[]::new));
      return;
    }
    writeLogs(home);
    words.replaceAll(word -> locate(word, home));
    if (command.equals("simulate") && words.size() > 1) {
      int runs = words.indexOf("--runs");
      words.subList(Math.max(runs, 0), runs < 0 ? 0 : runs + 2).clear();
      words.addAll(List.of("--runs", "1", "--set", "simulation.steps=12"));
    } else if (command.equals("run")) {
      words.addAll(List.of("--set", "network.period=200ms"));
      words.addAll(
          words.contains("--state")
              ? List.of()
              : List.of("--state", home.resolve("state").toString()));
    }
    String out = Cli.ok(words.toArray()).out();
    assertFalse(out.isBlank());
    for (MatchResult target : Pattern.compile("> (\\S+)").matcher(line).results().toList()) {
      Files.writeString(home.resolve(target.group(1)), out);
    }
  }

  /** Paths into the checkout or the public data go there, and any other into the page's folder. */
  private static String locate(String word, Path home) {
    if (word.contains("../shared/")) {
      int at = word.indexOf("../shared/");
      return word.substring(0, at) + Needs.shared(word.substring(at + "../shared/".length()));
    }
    if (word.equals("AirQualityUCI.csv")) {
      return Needs.shared("data/air-quality/" + word).toString();
    }
    if (word.startsWith("deploy/")) {
      return Needs.CHECKOUT.resolve(word).toString();
    }
    boolean file = word.equals("state") || word.matches("[\\w/-]+\\.(toml|csv|html|svg|key)");
    return file ? home.resolve(Path.of(word).getFileName()).toString() : word;
  }

  /** The logs that the pages suppose a reader to have. */
  private static void writeLogs(Path home) {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder rows = new StringBuilder();
    for (int row = 0; row < 600; row++) {
      rows.append(
          "%d,%d,%s\n"
              .formatted(
                  row / 3 * 60,
                  row % 3 + 1,
                  20 + Math.sin(row / 90.0) + 0.1 * random.nextGaussian()));
    }
    Cli.write(home, "log.csv", "time,station,temperature\n" + rows);
    Cli.write(home, "bench.csv", "time,node,temperature\n" + rows);
    Cli.write(home, "co.csv", "time,node,co\n" + rows);
  }

  /** A fragment is given the tables that it lacks. */
  @TestFactory
  List<DynamicTest> networkFilesPassCheck() throws IOException {
    Cli.ok("init", "--key", folder.resolve("network.key"));
    Cli.write(folder, "mqtt.password", "secret\n");
    List<DynamicTest> tests = new ArrayList<>();
    for (Path page : pages()) {
      for (MatchResult block : TOML.matcher(Files.readString(page)).results().toList()) {
        tests.add(
            dynamicTest(page.getFileName() + " at " + block.start(), () -> check(block.group(1))));
      }
    }
    assertTrue(tests.size() > 5);
    return tests;
  }

  private void check(String shown) {
    String text = shown;
    if (!text.contains("measures") && !text.contains("[simulation]")) {
      text += "[[node.sensor]]\ndriver = \"sht4x\"\nmeasures = { temperature = \"temperature\" }\n";
    }
    if (!text.contains("[[node]]")) {
      text = text.replaceFirst("\\[\\[node.sensor]]", "[[node]]\nid = 1\n$0");
    }
    if (!text.contains("[model]")) {
      List<String> axes =
          Pattern.compile("measures = \\{(.*)}")
              .matcher(text)
              .results()
              .flatMap(pairs -> Stream.of(pairs.group(1).split(",", -1)))
              .map(pair -> '"' + pair.replaceFirst("=.*", "").strip() + '"')
              .distinct()
              .toList();
      text += "[model]\nprocess_noise = 1\naxes = " + axes + "\n";
    }
    text += text.contains("[network]") ? "" : "[network]\nperiod = \"1s\"\n";
    boolean logged = shown.contains("driver = \"recorded\"") && !shown.contains("file =");
    if (logged) {
      Path log =
          Cli.write(
              folder,
              "sightings.csv",
              "time,node_x,node_y,node_heading,range,bearing\n0,0,0,0,1,0\n1,0,0,0,1,0\n");
      Cli.ok("replay", log, "--config", Cli.write(folder, "shown.toml", text));
    } else {
      Cli.ok(
          shown.contains("[simulation]") ? "simulate" : "check",
          Cli.write(folder, "shown.toml", text));
    }
  }

  @Test
  void linksLeadSomewhere() throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path page : pages()) {
      for (MatchResult link :
          Pattern.compile("]\\(([\\w./-]*)(?:#([\\w-]+))?\\)")
              .matcher(Files.readString(page))
              .results()
              .toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        if (!Files.exists(target)
            || (link.group(2) != null && !anchors(target).contains(link.group(2)))) {
          broken.add(page.getFileName() + ": " + link.group());
        }
      }
    }
    assertEquals(List.of(), broken);
  }

  @Test
  void theIndexListsEveryPage() throws IOException {
    String index = Files.readString(Needs.CHECKOUT.resolve("docs/README.md"));
    assertEquals(
        List.of(),
        pages().stream()
            .map(page -> page.getFileName().toString())
            .filter(name -> !name.equals("README.md") && !index.contains("](" + name + ")"))
            .toList());
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(
            line ->
                line.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").strip().replace(' ', '-'))
        .toList();
  }
}
