/** Clusters, whose heads fuse their members' readings and then each other's results. */
@ApiStatus.Internal
@NullMarked
package starling.fusion.cluster;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
