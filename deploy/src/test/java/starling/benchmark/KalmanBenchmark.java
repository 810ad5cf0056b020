package starling.benchmark;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A Kalman step. A variant is the filter, states, readings and kind of model. */
@State(Scope.Thread)
public class KalmanBenchmark {
  @Param({
    "starling 4 2 axes",
    "ejml 4 2 axes",
    "ejml-fixed 4 2 axes",
    "commons-math 4 2 axes",
    "starling 4 2 dense",
    "ejml 4 2 dense",
    "ejml-fixed 4 2 dense",
    "starling 2 1 axes",
    "ejml 2 1 axes",
    "starling 2 1 dense",
    "ejml 2 1 dense",
    "starling 6 3 axes",
    "ejml 6 3 axes",
    "starling 6 3 dense",
    "ejml 6 3 dense",
    "starling 9 3 axes",
    "ejml 9 3 axes",
    "starling 9 3 dense",
    "ejml 9 3 dense"
  })
  public String variant;

  private KalmanPeers.Filter filter;
  private Inputs inputs;

  @Setup
  public void build() {
    String[] words = variant.split(" ", -1);
    KalmanPeers peers =
        new KalmanPeers(
            Integer.parseInt(words[1]), Integer.parseInt(words[2]), words[3].equals("dense"));
    filter = peers.named(words[0]);
    inputs = new Inputs(peers.m);
  }

  @Benchmark
  public double step() {
    return filter.step(inputs.next());
  }
}
