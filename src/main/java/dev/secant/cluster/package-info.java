/**
 * Where work goes when one machine is not enough.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.cluster;

import org.jspecify.annotations.NullMarked;
