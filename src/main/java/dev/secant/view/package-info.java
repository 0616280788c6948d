/**
 * Results and problems as tables and charts.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.view;

import org.jspecify.annotations.NullMarked;
