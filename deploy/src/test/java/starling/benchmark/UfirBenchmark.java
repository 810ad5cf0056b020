package starling.benchmark;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import starling.filter.IterativeUfir;
import starling.filter.Model;
import starling.filter.UfirFilter;

/**
 * A UFIR step with four states. Each step is a sighting from a new direction with a new weight, so
 * L varies and couples the axes. A variant is the form, the horizon and the kind of model.
 */
@State(Scope.Thread)
public class UfirBenchmark {
  @Param({
    "window 13 axes",
    "window 53 axes",
    "window 1000 axes",
    "bank 0 axes",
    "iterative 53 axes",
    "window 53 dense",
    "iterative 53 dense"
  })
  public String variant;

  private final Inputs inputs = new Inputs(5);
  private final double[] along = new double[4];
  private final double[] across = new double[4];
  private final double[] state = new double[4];
  private UfirFilter window;
  private IterativeUfir iterative;

  @Setup
  public void build() {
    String[] words = variant.split(" ", -1);
    Model model = Model.polynomial(1, 0.1).repeated(2);
    if (words[2].equals("dense")) {
      double[] f = model.transition();
      SplittableRandom random = new SplittableRandom(1);
      Arrays.setAll(f, at -> f[at] + 0.002 * random.nextGaussian());
      model = Model.matrices(4, f, new double[] {1, 0, 0, 0, 0, 0, 1, 0}, 0.1);
    }
    int horizon = Integer.parseInt(words[1]);
    switch (words[0]) {
      case "iterative" -> iterative = new IterativeUfir(model, horizon);
      case "window" -> window = UfirFilter.builder(model).horizons(horizon).build();
      default -> window = UfirFilter.builder(model).build();
    }
  }

  @Benchmark
  public double step() {
    double[] input = inputs.next();
    along[0] = input[0];
    along[2] = input[1];
    across[0] = -input[1];
    across[2] = input[0];
    if (iterative != null) {
      iterative.advance();
      iterative.add(along, input[2], 1);
      iterative.add(across, input[3], 2 + input[4]);
      return iterative.estimate(state) ? state[0] : Double.NaN;
    }
    window.advance();
    window.add(0, along, input[2], 1);
    window.add(0, across, input[3], 2 + input[4]);
    window.update();
    return window.state(0);
  }
}
