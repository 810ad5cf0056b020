/** Self-contained HTML reports, with charts as inline SVG. */
@ApiStatus.Internal
@NullMarked
package starling.report;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
