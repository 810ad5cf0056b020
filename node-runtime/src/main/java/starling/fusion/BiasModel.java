package starling.fusion;

/**
 * How one sensor's error wanders. Arrays are not to be changed.
 *
 * <pre>
 * b = F b + G d + noise(S)      d is an input that the network shares, and has no model
 * reading = H x + N b + noise
 * </pre>
 *
 * @param size the number of entries in b
 * @param effect N, the model's axes by {@code size}
 * @param axisOfEntry the axis that each entry is simply added to; empty if the file states N
 * @param transition F
 * @param noise S
 * @param inputs the number of entries in d; 0 if the sensor does not feel it
 * @param inputGain G, {@code size} by {@code inputs}
 * @param initial b when the node starts
 * @param initialCovariance its covariance; very wide unless {@code priorStated}
 */
public record BiasModel(
    int size,
    double[] effect,
    int[] axisOfEntry,
    double[] transition,
    double[] noise,
    int inputs,
    double[] inputGain,
    double[] initial,
    double[] initialCovariance,
    boolean priorStated) {

  /** The most entries in one sensor's bias, and in the input. */
  public static final int MAX_SIZE = 16;

  /** The same model, starting from another bias. */
  public BiasModel withPrior(double[] mean, double[] covariance) {
    return new BiasModel(
        size, effect, axisOfEntry, transition, noise, inputs, inputGain, mean, covariance, true);
  }
}
