/** What the trust layer can decide about a value. */
@NullMarked
package starling.fusion.gate;

import org.jspecify.annotations.NullMarked;
