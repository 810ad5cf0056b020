/** The estimators that a network file can name. */
@NullMarked
package starling.fusion.registry;

import org.jspecify.annotations.NullMarked;
