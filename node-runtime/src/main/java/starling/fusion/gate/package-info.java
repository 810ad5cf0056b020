/** Keeps faulty readings away from the estimator, and never locks a real change out. */
@NullMarked
package starling.fusion.gate;

import org.jspecify.annotations.NullMarked;
