/**
 * Tables and Matrix Market files in, safe files out.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.io;

import org.jspecify.annotations.NullMarked;
