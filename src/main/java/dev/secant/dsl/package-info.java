/**
 * The sentences that set up a run, and the choice of a default method.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.dsl;

import org.jspecify.annotations.NullMarked;
