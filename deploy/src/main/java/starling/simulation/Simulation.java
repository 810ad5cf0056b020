package starling.simulation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import starling.config.Network;
import starling.input.BadInputException;

/** Spreads a scenario's runs over the cores. Sums are taken in order, so cores leave no trace. */
public final class Simulation {
  private static final int PROGRESS_MILLIS = 200;

  private final Scenario scenario;
  private final int runs;
  private final long seed;
  private final LongAdder stepsDone = new LongAdder();
  private final double stepsInAll;

  /** Null stands for the scenario's own number of runs, or its own seed. */
  public Simulation(Scenario scenario, @Nullable Integer runs, @Nullable Long seed) {
    this.scenario = scenario;
    SimulatedWorld world = scenario.trials().get(0).world();
    this.runs = runs == null ? world.runs() : runs;
    this.seed = seed == null ? world.seed() : seed;
    if (this.runs < 1 || this.runs > SimulatedWorld.MAX_RUNS) {
      throw new BadInputException("--runs must be from 1 to " + SimulatedWorld.MAX_RUNS);
    }
    stepsInAll = this.runs * scenario.trials().stream().mapToDouble(t -> t.world().steps()).sum();
  }

  /** Runs every trial, telling {@code progress} now and then what share is done. */
  public Outcome run(DoubleConsumer progress) throws InterruptedException {
    long fit = scenario.trials().stream().mapToLong(Trial::runsThatFit).min().orElseThrow();
    int threads = (int) Math.min(fit, Runtime.getRuntime().availableProcessors());
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<ScoreSums> totals = new ArrayList<>();
      Deque<Pending> pending = new ArrayDeque<>();
      for (Trial trial : scenario.trials()) {
        ScoreSums total = new ScoreSums(trial);
        totals.add(total);
        SplittableRandom seeds = new SplittableRandom(seed);
        for (int run = 0; run < runs; run++) {
          long runSeed = seeds.nextLong();
          boolean first = run == 0;
          pending.add(new Pending(total, pool.submit(() -> runOnce(trial, runSeed, first))));
          if (pending.size() > 4 * threads) {
            pending.remove().collect(this, progress);
          }
        }
      }
      while (!pending.isEmpty()) {
        pending.remove().collect(this, progress);
      }
      progress.accept(1);
      return outcome(totals);
    } finally {
      pool.shutdownNow();
    }
  }

  private ScoreSums runOnce(Trial trial, long runSeed, boolean traces) throws InterruptedException {
    Run run = new Run(trial, runSeed, traces);
    for (int step = 0; step < trial.world().steps(); step++) {
      run.step();
      stepsDone.increment();
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
    }
    return run.finish();
  }

  private record Pending(ScoreSums total, Future<ScoreSums> run) {
    void collect(Simulation simulation, DoubleConsumer progress) throws InterruptedException {
      while (true) {
        progress.accept(simulation.stepsDone.sum() / simulation.stepsInAll);
        try {
          total.add(run.get(PROGRESS_MILLIS, TimeUnit.MILLISECONDS));
          return;
        } catch (TimeoutException stillRunning) {
          // Time to show progress again.
        } catch (ExecutionException e) {
          if (e.getCause() instanceof Error error) {
            throw error;
          }
          throw new IllegalStateException(
              "a run failed with seed " + simulation.seed, e.getCause());
        }
      }
    }
  }

  private Outcome outcome(List<ScoreSums> totals) {
    SimulatedWorld world = scenario.trials().get(0).world();
    Network network = world.network();
    return new Outcome(
        scenario.name(),
        scenario.description(),
        network.subject().axes(),
        network.periodNanos(),
        world.steps(),
        totals.get(0).stepsPerPoint,
        runs,
        seed,
        world.figures().stream().map(Figure::name).toList(),
        network.nodes().stream()
            .map(
                n ->
                    new Outcome.Site(
                        n.id(),
                        n.position(),
                        network.topology().heardBy(n.id()),
                        world.viewpoints(n.id())))
            .toList(),
        totals.stream().map(ScoreSums::result).toList());
  }
}
