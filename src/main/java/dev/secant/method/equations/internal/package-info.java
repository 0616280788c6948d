/** The stops that the methods for equations measure themselves. */
@NullMarked
package dev.secant.method.equations.internal;

import org.jspecify.annotations.NullMarked;
