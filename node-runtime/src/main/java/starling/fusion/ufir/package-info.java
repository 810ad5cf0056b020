/** The UFIR estimators: the default, and those of Vázquez Olguín's 2019 thesis. */
@ApiStatus.Internal
@NullMarked
package starling.fusion.ufir;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
