/** The search for a start, for any kind of problem. */
@NullMarked
package dev.secant.method.internal.search;

import org.jspecify.annotations.NullMarked;
