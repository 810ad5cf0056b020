package starling.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import starling.config.NodeConfig;
import starling.fusion.bias.BiasColumns;
import starling.fusion.bias.BiasSetup;
import starling.node.StepResult;

/** Compares the biases and the input that nodes publish with the true ones. */
final class BiasScorer {
  /** A true bias, and the columns in which one node gives its entries. */
  private record Claim(TrueBiases.Path truth, int[] columns) {}

  private final TrueBiases biases;
  private final int axes;
  private final Claim[][] claims;
  private final int[] inputColumns;

  BiasScorer(Trial trial, TrueBiases biases) {
    this.biases = biases;
    axes = trial.network().subject().axes().size();
    List<NodeConfig> nodes = trial.network().nodes();
    claims = new Claim[nodes.size()][0];
    if (!(trial.network().estimator() instanceof BiasSetup setup)) {
      inputColumns = new int[0];
      return;
    }
    BiasColumns columns = setup.columns();
    int inputs = columns.inputs() == trial.world().input().size() ? columns.inputs() : 0;
    inputColumns = IntStream.range(0, inputs).map(columns::ofInput).toArray();
    for (int node = 0; node < claims.length; node++) {
      List<Claim> found = new ArrayList<>();
      // A centralized filter is the only one there is, so it answers for every sensor.
      int last = trial.centralized() && node == 0 ? claims.length - 1 : node;
      for (int owner = node; owner <= last; owner++) {
        for (int i = 0; i < nodes.get(owner).sensors().size(); i++) {
          TrueBiases.Path truth = biases.of(owner, i);
          int[] at = columns.ofBias(nodes.get(node).id(), nodes.get(owner).sensors().get(i).spec());
          if (truth != null && at.length == truth.at(-1).length) {
            found.add(new Claim(truth, at));
          }
        }
      }
      claims[node] = found.toArray(Claim[]::new);
    }
  }

  void scoreBiases(int node, long step, StepResult result, RunningMeans squares, int point) {
    for (Claim claim : claims[node]) {
      score(claim.columns, claim.truth.at(step), result, squares, point);
    }
  }

  void scoreInput(long step, StepResult result, RunningMeans squares, int point) {
    score(inputColumns, biases.inputInto(step), result, squares, point);
  }

  private static void score(
      int[] columns, double[] truth, StepResult result, RunningMeans squares, int point) {
    double square = 0;
    for (int i = 0; i < columns.length; i++) {
      double error = result.estimate.extras[columns[i]] - truth[i];
      square += error * error;
    }
    if (columns.length > 0 && !Double.isNaN(square)) {
      squares.add(point, square);
    }
  }

  /** Fills in the truth of a node's extra columns, whose traces follow those of the axes. */
  void trace(int node, long step, int point, List<Outcome.Trace> traces) {
    for (Claim claim : claims[node]) {
      trace(claim.columns, claim.truth.at(step), point, traces);
    }
    trace(inputColumns, biases.inputInto(step), point, traces);
  }

  private void trace(int[] columns, double[] truth, int point, List<Outcome.Trace> traces) {
    for (int i = 0; i < columns.length; i++) {
      traces.get(axes + columns[i]).truth()[point] = truth[i];
    }
  }
}
