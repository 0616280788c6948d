/** The commands of the launcher, and the JVMs that they start. */
@NullMarked
package dev.secant.kernel.cli;

import org.jspecify.annotations.NullMarked;
