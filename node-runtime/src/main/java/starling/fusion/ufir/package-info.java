/** The UFIR estimators: the default, and those of Vázquez Olguín's 2019 thesis. */
@NullMarked
package starling.fusion.ufir;

import org.jspecify.annotations.NullMarked;
