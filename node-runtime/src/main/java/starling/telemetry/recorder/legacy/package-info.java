/**
 * Works out the verdicts of a version-1 recording, which does not store them. It repeats the
 * decisions of the gate that such a node ran, so its arithmetic must never change.
 */
@ApiStatus.Internal
@NullMarked
package starling.telemetry.recorder.legacy;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
