/** What the least-squares methods share. */
@NullMarked
package dev.secant.method.leastsquares.internal;

import org.jspecify.annotations.NullMarked;
