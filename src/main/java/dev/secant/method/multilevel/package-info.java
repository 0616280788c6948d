/**
 * Methods that use a hierarchy of grids.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.method.multilevel;

import org.jspecify.annotations.NullMarked;
