package starling.simulation;

import java.util.List;
import starling.sensor.Viewpoint;

/**
 * What a simulation found. NaN stands for no number. Curves have a point for every {@code
 * stepsPerPoint} steps.
 *
 * @param figures the names of the ways in which it was scored; the first is the headline
 */
public record Outcome(
    String scenario,
    String description,
    List<String> axes,
    long periodNanos,
    int steps,
    int stepsPerPoint,
    int runs,
    long seed,
    List<String> figures,
    List<Site> nodes,
    List<Result> results) {

  /**
   * A node.
   *
   * @param position in metres; empty if the file states none
   * @param neighbours the ids that it listens to
   * @param viewpoints of its sensors of range and bearing, with their true noise
   */
  public record Site(
      int id, double[] position, List<Integer> neighbours, List<Viewpoint> viewpoints) {}

  /** One quantity in the first run, as one node estimated it and as it was. */
  public record Trace(String name, double[] estimate, double[] truth) {}

  /**
   * One estimator in one case. Single numbers are over the first figure's steps, at every node.
   *
   * @param caseName empty if the scenario has no cases
   * @param figures in the order of {@link Outcome#figures}
   * @param disagreement the RMS distance of the nodes' estimates from their mean
   * @param nees the mean of e' P^-1 e / n: 1 is honest, and more is overconfident
   * @param framesPerStep sent by each node
   * @param coverage the share of the steps at which a running node had a number
   * @param outliers the share of {@code ok} values more than five standard deviations off
   * @param collisions the share of LoRa frames that collided
   * @param error the axes' RMS error over nodes and runs, as a curve
   * @param errorByNode in the order of {@link Outcome#nodes}
   * @param traces the axes, and then the estimator's extra columns
   */
  public record Result(
      String estimator,
      String caseName,
      double[] figures,
      double disagreement,
      double nees,
      double framesPerStep,
      double bytesPerStep,
      double coverage,
      double outliers,
      double collisions,
      double[] error,
      double[] disagreementCurve,
      double[] errorByNode,
      List<Trace> traces) {

    /** The headline figure. */
    public double rmse() {
      return figures[0];
    }
  }
}
