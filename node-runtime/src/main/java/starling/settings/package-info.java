/**
 * TOML files as tables of checked values, which collect every mistake with its line and its fix.
 * This package is internal.
 */
@ApiStatus.Internal
@NullMarked
package starling.settings;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
