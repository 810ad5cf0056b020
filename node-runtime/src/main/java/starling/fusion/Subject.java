package starling.fusion;

import java.util.List;
import org.jspecify.annotations.Nullable;
import starling.filter.CurrentStatistical;
import starling.filter.Model;

/**
 * What a network estimates. Arrays are not to be changed.
 *
 * @param axes the names of the model's axes
 * @param angles bit a is set if axis a is an angle in degrees, held by the first state it reads
 * @param stateColumns a name for each state that has its own output column; otherwise empty text
 * @param processNoise Q for one step, states by states; empty if the file states none
 * @param priorState the state one step before step 0; empty if the file states none
 * @param priorCovariance its covariance; empty if the file states none
 * @param manoeuvres how Q follows the estimate, if the model is current-statistical
 */
public record Subject(
    Model model,
    List<String> axes,
    int angles,
    List<String> stateColumns,
    double[] processNoise,
    double[] priorState,
    double[] priorCovariance,
    @Nullable CurrentStatistical manoeuvres,
    double periodSeconds,
    List<AxisTraits> traits) {

  /** The most axes that a model may have. */
  public static final int MAX_AXES = 16;

  /** The same, with what the file and its sensors say of each axis. */
  public Subject with(List<AxisTraits> newTraits) {
    return new Subject(
        model,
        axes,
        angles,
        stateColumns,
        processNoise,
        priorState,
        priorCovariance,
        manoeuvres,
        periodSeconds,
        newTraits);
  }

  /** Whether an axis is an angle. */
  public boolean isAngle(int axis) {
    return (angles >> axis & 1) != 0;
  }

  /** The first state that an axis reads. */
  public int firstState(int axis) {
    int state = 0;
    while (state + 1 < model.states() && !model.reads(axis, state)) {
      state++;
    }
    return state;
  }
}
