/**
 * Filters on flat {@code double[]} arrays, usable as a library. Matrices are row-major. Memory is
 * taken by constructors; steps allocate nothing. No class knows a clock, a thread or I/O, and no
 * filter is safe for use by two threads at once.
 */
@NullMarked
package starling.filter;

import org.jspecify.annotations.NullMarked;
