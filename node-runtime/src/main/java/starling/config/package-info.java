/**
 * Reads a network file into checked settings. This package is internal; the file's keys are not.
 */
@NullMarked
package starling.config;

import org.jspecify.annotations.NullMarked;
