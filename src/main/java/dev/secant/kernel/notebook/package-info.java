/** Notebooks and scripts: reading them, and running them without Jupyter. */
@NullMarked
package dev.secant.kernel.notebook;

import org.jspecify.annotations.NullMarked;
