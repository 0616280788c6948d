/** The comparison with the printed tables of Griewank and Toint. */
@NullMarked
package dev.secant.papers.griewanktoint.internal;

import org.jspecify.annotations.NullMarked;
