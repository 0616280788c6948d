/** The methods, problems and tables of Griewank, Schlenkrich and Walther (2007). */
@NullMarked
package dev.secant.papers.griewankschlenkrichwalther;

import org.jspecify.annotations.NullMarked;
