/**
 * Gratton and Toint (2009): its seven problems, its variants, its tables and its figures.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.papers.grattontoint;

import org.jspecify.annotations.NullMarked;
