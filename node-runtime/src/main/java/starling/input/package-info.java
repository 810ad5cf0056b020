/** What every reader of users' input shares: its limits, its errors and their wording. */
@NullMarked
package starling.input;

import org.jspecify.annotations.NullMarked;
