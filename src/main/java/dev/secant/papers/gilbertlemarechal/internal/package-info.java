/** The problems and printed tables of Gilbert and Lemaréchal (1989). */
@NullMarked
package dev.secant.papers.gilbertlemarechal.internal;

import org.jspecify.annotations.NullMarked;
