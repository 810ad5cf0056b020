package starling.benchmark;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import starling.filter.Model;
import starling.filter.kernel.Matrices;
import starling.fusion.cluster.CrossCovariances;
import starling.fusion.cluster.TrackFusion;

/** Fusing so many heads' tracks; and keeping up the cross-covariances that both methods need. */
@State(Scope.Thread)
public class TrackFusionBenchmark {
  @Param({
    "ssf 4",
    "ssf 16",
    "ssf 64",
    "bsf 4",
    "bsf 16",
    "bsf 64",
    "cross-covariances 4",
    "cross-covariances 16",
    "cross-covariances 64"
  })
  public String variant;

  private Runnable work;
  private TrackFusion fusion;

  @Setup
  public void build() {
    String[] words = variant.split(" ", -1);
    int heads = Integer.parseInt(words[1]);
    Model model = Model.polynomial(1, 0.5);
    double[][] information = new double[heads][];
    Arrays.setAll(information, head -> new double[] {1 + 0.3 * head, 0, 0, 0});
    CrossCovariances joint =
        new CrossCovariances(2, model.transition(), model.processNoise(1), information);
    joint.start(Matrices.identity(2));
    Runnable keepUp =
        () -> {
          joint.advance();
          joint.replay();
        };
    IntStream.range(0, 50).forEach(step -> keepUp.run());
    Inputs inputs = new Inputs(2);
    double[][] tracks = new double[heads][];
    Arrays.setAll(tracks, head -> inputs.next());
    int[] order = IntStream.range(0, heads).toArray();
    fusion = new TrackFusion(2, heads);
    work =
        switch (words[0]) {
          case "ssf" -> () -> fusion.sequential(heads, order, tracks, joint.blocks);
          case "bsf" -> () -> fusion.batch(heads, order, tracks, joint.blocks);
          default -> keepUp;
        };
  }

  @Benchmark
  public double step() {
    work.run();
    return fusion.state[0];
  }
}
