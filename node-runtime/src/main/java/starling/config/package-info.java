/**
 * Reads a network file into checked settings. This package is internal; the file's keys are not.
 */
@ApiStatus.Internal
@NullMarked
package starling.config;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
