/**
 * The methods, problems and printed tables of Gilbert and Lemaréchal (1989).
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.papers.gilbertlemarechal;

import org.jspecify.annotations.NullMarked;
