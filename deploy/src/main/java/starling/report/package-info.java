/** Self-contained HTML reports, with charts as inline SVG. */
@NullMarked
package starling.report;

import org.jspecify.annotations.NullMarked;
