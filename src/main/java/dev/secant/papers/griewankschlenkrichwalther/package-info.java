/**
 * The methods, problems and tables of Griewank, Schlenkrich and Walther (2007).
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.papers.griewankschlenkrichwalther;

import org.jspecify.annotations.NullMarked;
