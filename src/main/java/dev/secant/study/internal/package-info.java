/** The parts of a sweep: its plan, its runs, the places where they execute, and its file. */
@NullMarked
package dev.secant.study.internal;

import org.jspecify.annotations.NullMarked;
