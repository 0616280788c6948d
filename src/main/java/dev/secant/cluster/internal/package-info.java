/** How values, code and rows reach the executors, whatever engine runs them. */
@NullMarked
package dev.secant.cluster.internal;

import org.jspecify.annotations.NullMarked;
