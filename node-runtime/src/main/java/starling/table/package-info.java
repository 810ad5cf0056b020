/** The one reader of tables in text files, as people save them. */
@NullMarked
package starling.table;

import org.jspecify.annotations.NullMarked;
