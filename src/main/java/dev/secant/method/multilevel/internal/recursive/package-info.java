/** The recursive multilevel trust-region method. */
@NullMarked
package dev.secant.method.multilevel.internal.recursive;

import org.jspecify.annotations.NullMarked;
