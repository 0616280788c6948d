/** The IJava kernel, its registration, the notebook runner and the command line. */
@NullMarked
package dev.secant.kernel;

import org.jspecify.annotations.NullMarked;
