/**
 * What every solve shares: methods, stops, outcomes, history and results.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.run;

import org.jspecify.annotations.NullMarked;
