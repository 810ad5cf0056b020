package starling.benchmark;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import starling.cli.Cli;
import starling.simulation.SimulatedCosts;
import starling.testkit.Needs;

/** What is measured on whole processes of {@code deploy/starling}, through Linux's /proc. */
final class Processes {
  private static final int MEMORY_STEPS = 1_000_000;

  private final Table table;
  private final Path folder;

  private record Cost(double seconds, double peakMegabytes) {}

  Processes(Table table, Path folder) {
    this.table = table;
    this.folder = folder.toAbsolutePath();
  }

  private ProcessBuilder starling(Object... arguments) {
    List<String> command =
        new ArrayList<>(List.of(Needs.CHECKOUT.resolve("deploy/starling").toString()));
    Arrays.stream(arguments).forEach(argument -> command.add(argument.toString()));
    return new ProcessBuilder(command)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .redirectError(folder.resolve("log").toFile());
  }

  /** The first node of the file that {@code init} writes, with an emulated SHT4x behind Pi4J. */
  private ProcessBuilder node(String period, long steps) throws IOException {
    Path file = folder.resolve("network.toml");
    if (!Files.exists(file)) {
      Cli.ok("init", file);
    }
    List<Object> arguments =
        new ArrayList<>(List.of("run", file, "--node", 1, "--emulate", "--steps", steps));
    arguments.addAll(
        List.of("--state", folder.resolve("state"), "--set", "network.period=" + period));
    for (int id = 1; id <= 3; id++) {
      arguments.addAll(
          List.of("--set", "node." + id + ".address=127.0.0.1:" + LiveLatency.freePort()));
    }
    return starling(arguments.toArray());
  }

  void startAndIdle() throws Exception {
    cost(starling("--version"));
    double[] seconds = new double[5];
    for (int i = 0; i < seconds.length; i++) {
      ProcessBuilder command = node("100ms", 100).redirectOutput(ProcessBuilder.Redirect.PIPE);
      long start = System.nanoTime();
      Process process = command.start();
      try (BufferedReader rows = process.inputReader()) {
        if (rows.lines().noneMatch(row -> row.contains(",ok,"))) {
          throw new IOException("the node gave no estimate");
        }
        seconds[i] = (System.nanoTime() - start) / 1e9;
      }
      process.destroy();
      process.waitFor(20, TimeUnit.SECONDS);
    }
    Arrays.sort(seconds);
    table.row("From the command to the first estimate, at 10 Hz", "%.1f s".formatted(seconds[2]));

    Process process = node("1s", 1000).start();
    Thread.sleep(60_000);
    Duration before = process.info().totalCpuDuration().orElseThrow();
    Thread.sleep(120_000);
    double percent =
        process.info().totalCpuDuration().orElseThrow().minus(before).toMillis() / 1200.0;
    process.destroy();
    table.row(
        "A node at 1 Hz, all its threads",
        "under 0.5 % of a core",
        "%.2f %%".formatted(percent),
        percent < 0.5);
  }

  /** At 1 kHz, so that it takes a quarter of an hour, with the page asked for once a second. */
  void memory() throws Exception {
    Process process = node("1ms", MEMORY_STEPS).start();
    Pattern address = Pattern.compile("status page: (\\S+)");
    List<Double> resident = new ArrayList<>();
    int pages = 0;
    while (!process.waitFor(1, TimeUnit.SECONDS)) {
      resident.add(megabytes(process, "VmRSS"));
      Matcher page = address.matcher(Files.readString(folder.resolve("log")));
      if (page.find()) {
        try (InputStream metrics =
            URI.create(page.group(1)).resolve("/metrics").toURL().openStream()) {
          pages += metrics.readAllBytes().length > 0 ? 1 : 0;
        } catch (IOException ending) {
          System.err.println("no page this time: " + ending);
        }
      }
    }
    requireSuccess(process);
    double peak = resident.stream().mapToDouble(size -> size).max().orElseThrow();
    double early = resident.get(resident.size() / 5);
    double late = resident.get(resident.size() - 3);
    table.row(
        "A node's peak resident memory, with %d pages served".formatted(pages),
        "at most 64 MB",
        "%.1f MB".formatted(peak),
        peak <= 64 && pages > 0);
    table.row(
        "The same after 200,000 steps and after a million",
        "flat",
        "%.1f, %.1f MB".formatted(early, late),
        late < 1.02 * early);
  }

  void replay() throws Exception {
    Cost small = replay(500_000);
    Cost large = replay(5_000_000);
    double ratio = large.seconds / small.seconds;
    table.row(
        "`replay` of 5 million rows over 500,000",
        "at most 11",
        "%.1f (%.1f / %.1f s)".formatted(ratio, large.seconds, small.seconds),
        ratio <= 11);
    table.row(
        "Their peak resident memory, in a 32 MB heap",
        "flat",
        "%.0f, %.0f MB".formatted(large.peakMegabytes, small.peakMegabytes),
        large.peakMegabytes < 1.2 * small.peakMegabytes);
  }

  private Cost replay(int rows) throws Exception {
    Path log = folder.resolve("log.csv");
    SplittableRandom random = new SplittableRandom(1);
    try (Writer out = Files.newBufferedWriter(log)) {
      out.write("time,t\n");
      for (int row = 0; row < rows; row++) {
        out.write(row + "," + (float) (Math.sin(row / 500.0) + 0.1 * random.nextGaussian()) + "\n");
      }
    }
    ProcessBuilder command = starling("replay", log, "--value", "t");
    command.environment().put("JAVA_OPTS", "-Xmx32m");
    cost(starling("--version"));
    Cost cost = cost(command);
    Files.delete(log);
    return cost;
  }

  void scale() throws Exception {
    cost(starling("--version"));
    Cost small = cost(starling("simulate", SimulatedCosts.grid(folder, 100)));
    Cost large = cost(starling("simulate", SimulatedCosts.grid(folder, 1000)));
    double time = large.seconds / small.seconds;
    double memory = large.peakMegabytes / small.peakMegabytes;
    table.row(
        "`simulate` of 1,000 nodes over 100: time",
        "at most 12",
        "%.1f (%.1f / %.1f s)".formatted(time, large.seconds, small.seconds),
        time <= 12);
    table.row(
        "Peak resident memory",
        "at most 12",
        "%.1f (%.0f / %.0f MB)".formatted(memory, large.peakMegabytes, small.peakMegabytes),
        memory <= 12);
  }

  private Cost cost(ProcessBuilder command) throws Exception {
    long start = System.nanoTime();
    Process process = command.start();
    double peak = 0;
    while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
      peak = Math.max(peak, megabytes(process, "VmHWM"));
    }
    requireSuccess(process);
    return new Cost((System.nanoTime() - start) / 1e9, peak);
  }

  private void requireSuccess(Process process) throws IOException {
    if (process.exitValue() != 0) {
      throw new IOException(Files.readString(folder.resolve("log")));
    }
  }

  /** 0 once the process has ended. */
  private static double megabytes(Process process, String field) {
    try {
      String status = Files.readString(Path.of("/proc", Long.toString(process.pid()), "status"));
      Matcher size = Pattern.compile(field + ":\\s+(\\d+)").matcher(status);
      return size.find() ? Long.parseLong(size.group(1)) / 1024.0 : 0;
    } catch (IOException ended) {
      return 0;
    }
  }
}
