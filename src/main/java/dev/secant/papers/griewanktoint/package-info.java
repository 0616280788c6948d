/**
 * Griewank and Toint (1982): the named methods, the minimal surfaces and the printed tables.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.papers.griewanktoint;

import org.jspecify.annotations.NullMarked;
