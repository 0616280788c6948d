/** Atomic writes and the spelling of CSV cells, for any package that keeps a file. */
@NullMarked
package dev.secant.io.internal;

import org.jspecify.annotations.NullMarked;
