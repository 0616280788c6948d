/** The line-search and trust-region loops that accept or reject a step. */
@NullMarked
package dev.secant.method.step.internal.globalization;

import org.jspecify.annotations.NullMarked;
