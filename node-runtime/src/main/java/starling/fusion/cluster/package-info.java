/** Clusters, whose heads fuse their members' readings and then each other's results. */
@NullMarked
package starling.fusion.cluster;

import org.jspecify.annotations.NullMarked;
