/**
 * Comparisons of methods, and sweeps over problems and settings.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.study;

import org.jspecify.annotations.NullMarked;
