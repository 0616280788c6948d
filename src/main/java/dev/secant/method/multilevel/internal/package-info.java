/** What the multilevel methods share. */
@NullMarked
package dev.secant.method.multilevel.internal;

import org.jspecify.annotations.NullMarked;
