/** The one reader of tables in text files, as people save them. */
@ApiStatus.Internal
@NullMarked
package starling.table;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
