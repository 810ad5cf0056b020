/**
 * Keeps broken sensors and nodes away from the estimator, and never locks a real change out. {@link
 * starling.fusion.trust.Trust} judges readings, and {@link starling.fusion.trust.RoundCheck} what
 * neighbours send in rounds.
 */
@NullMarked
package starling.fusion.trust;

import org.jspecify.annotations.NullMarked;
