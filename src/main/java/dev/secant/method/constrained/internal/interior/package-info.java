/**
 * The interior-point method of Wächter and Biegler, Math. Programming 106 (2006). Section and
 * equation numbers are theirs.
 */
@NullMarked
package dev.secant.method.constrained.internal.interior;

import org.jspecify.annotations.NullMarked;
