/**
 * Keeps broken sensors and nodes away from the estimator, without ever locking out a real change.
 * {@link starling.fusion.trust.Trust} judges readings, and {@link starling.fusion.trust.RoundCheck}
 * judges the estimates that neighbours send in rounds. docs/trust.md gives an overview.
 *
 * <p>A sensor's <i>offset</i> is what it reads above the estimate when it is healthy, and its
 * <i>residual</i> is its reading less that offset and less the prediction. The <i>inliers</i> are
 * the sensors that agree with each other in a step. A sensor is <i>out</i> when it has been
 * outvoted, <i>wild</i> when it has become far noisier than it was, and <i>frozen</i> when it
 * repeats one value for longer than it usually does. A <i>leap</i> is a sudden change in one
 * sensor's residual.
 */
@ApiStatus.Internal
@NullMarked
package starling.fusion.trust;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
