/**
 * How far to go: line searches and trust-region steps.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.method.step;

import org.jspecify.annotations.NullMarked;
