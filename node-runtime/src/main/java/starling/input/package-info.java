/** What every reader of users' input shares: its limits, its errors and their wording. */
@ApiStatus.Internal
@NullMarked
package starling.input;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
