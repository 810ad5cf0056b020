/** The one reader of users' text and data files, and the small parsers that go with it. */
@NullMarked
package starling.table;

import org.jspecify.annotations.NullMarked;
