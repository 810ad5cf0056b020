/**
 * Keeps broken sensors and nodes away from the estimator, and never locks a real change out. {@link
 * starling.fusion.trust.Trust} judges readings, and {@link starling.fusion.trust.RoundCheck} what
 * neighbours send in rounds.
 */
@ApiStatus.Internal
@NullMarked
package starling.fusion.trust;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
